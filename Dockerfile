# The jar is built beforehand, so the image needs only a JRE (17 or later) and a shell.
ARG BASE_IMAGE=eclipse-temurin:17-jre

# A training run leaves an archive of the classes that it loaded, which later starts can map.
FROM ${BASE_IMAGE} AS program
COPY cli/target/saddlemesh.jar /opt/saddlemesh/saddlemesh.jar
RUN java -XX:+UseSerialGC -Xlog:disable -XX:ArchiveClassesAtExit=/opt/saddlemesh/classes.jsa \
      -cp /opt/saddlemesh/saddlemesh.jar io.saddlemesh.cli.ClassArchiveTraining /tmp >/dev/null 2>&1 \
 || echo "No class archive was made, so containers will start more slowly."
RUN chmod -R a+rX /opt/saddlemesh

FROM ${BASE_IMAGE}
RUN mkdir -p /var/lib/saddlemesh && chown 10001:10001 /var/lib/saddlemesh
COPY --from=program /opt/saddlemesh /opt/saddlemesh

USER 10001:10001
ENV LANG=C.UTF-8 \
    SADDLEMESH_STATE=/var/lib/saddlemesh/state \
    SADDLEMESH_HEALTH_FILE=/tmp/saddlemesh-alive

# The process touches the file every second while its event loop lives.
HEALTHCHECK --interval=5s --timeout=5s --start-period=60s --retries=3 \
  CMD test "$(stat -c %Y "$SADDLEMESH_HEALTH_FILE")" -ge "$(($(date +%s) - 10))"

# The umask lets the group that owns a results folder delete what is written there.
# Java encodes file names as the locale says, so a caller's LC_ALL=C is overruled.
ENTRYPOINT ["sh", "-c", "umask 002 && LC_ALL=C.UTF-8 exec java \
  -XX:+UseSerialGC -Xms16m -XX:MaxRAMPercentage=75 -XX:-UsePerfData -XX:FreqInlineSize=100 \
  -XX:SharedArchiveFile=/opt/saddlemesh/classes.jsa -Xlog:cds*=off \
  $JAVA_OPTS -jar /opt/saddlemesh/saddlemesh.jar \"$@\"", "saddlemesh"]
CMD ["agent", "/etc/saddlemesh/agent.yaml"]
