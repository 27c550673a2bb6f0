# The paper's example: ten agents and the coordinator, one container each.
#
#   mvn package -DskipTests
#   docker compose up --build              # pd, into results/compose-pd
#   METHOD=npd docker compose up --build   # npd, into results/compose-npd
#
# The coordinator's log has the dashboard's address. See docs/containers.md.

x-party: &party
  image: saddlemesh:local
  pull_policy: never
  command: [agent, /var/lib/saddlemesh/agent.yaml]
  restart: on-failure:5
  depends_on:
    prepare: {condition: service_completed_successfully}
  cap_drop: [ALL]
  security_opt: ["no-new-privileges:true"]
  environment: &environment
    # Eleven JVMs share this machine, and their optimising compilers would fight for its cores.
    JAVA_OPTS: -XX:TieredStopAtLevel=1
    # Docker passes its own proxy on, which knows nothing of these containers.
    no_proxy: "*"

services:
  # Builds the image, then makes a results folder that both you and the image's user can write to.
  # It copies each party's files into its volume, as a checkout may be unreadable to that user.
  prepare:
    image: saddlemesh:local
    pull_policy: build
    build:
      context: .
      args: [BASE_IMAGE]
    user: "0"
    network_mode: none
    healthcheck: {disable: true}
    entrypoint:
    - sh
    - -ec
    - |
      [ "$$(stat -c %u /results)" != 0 ] || chown "$$(stat -c %u:%g /from)" /results
      mkdir -p "$$0"
      chown "10001:$$(stat -c %g /results)" "$$0"
      chmod 2775 "$$0"
      for to in /to/agent-*; do cp "/from/$${to##*/}.yaml" "$$to/agent.yaml"; done
      cp /from/pd.yaml /from/npd.yaml /from/graph.txt /to/coordinator
      chown -R 10001:10001 /to/*
    - /results/compose-${METHOD:-pd}
    volumes:
    - ./examples/compose:/from:ro,z
    - ./results:/results:z
    - coordinator:/to/coordinator
    - agent-1:/to/agent-1
    - agent-2:/to/agent-2
    - agent-3:/to/agent-3
    - agent-4:/to/agent-4
    - agent-5:/to/agent-5
    - agent-6:/to/agent-6
    - agent-7:/to/agent-7
    - agent-8:/to/agent-8
    - agent-9:/to/agent-9
    - agent-10:/to/agent-10

  coordinator:
    <<: *party
    command:
    - coordinator
    - /var/lib/saddlemesh/${METHOD:-pd}.yaml
    - --out=/results
    - --overwrite
    - --supervised
    - --dashboard=0.0.0.0:${DASHBOARD_PORT:-8080}
    environment:
      <<: *environment
      SADDLEMESH_DASHBOARD_TOKEN: ${SADDLEMESH_DASHBOARD_TOKEN:-}
    ports:
    - 127.0.0.1:${DASHBOARD_PORT:-8080}:${DASHBOARD_PORT:-8080}
    volumes:
    - coordinator:/var/lib/saddlemesh
    - ./results/compose-${METHOD:-pd}:/results:z

  agent-1:
    <<: *party
    volumes:
    - agent-1:/var/lib/saddlemesh

  agent-2:
    <<: *party
    volumes:
    - agent-2:/var/lib/saddlemesh

  agent-3:
    <<: *party
    volumes:
    - agent-3:/var/lib/saddlemesh

  agent-4:
    <<: *party
    volumes:
    - agent-4:/var/lib/saddlemesh

  agent-5:
    <<: *party
    volumes:
    - agent-5:/var/lib/saddlemesh

  agent-6:
    <<: *party
    volumes:
    - agent-6:/var/lib/saddlemesh

  agent-7:
    <<: *party
    volumes:
    - agent-7:/var/lib/saddlemesh

  agent-8:
    <<: *party
    volumes:
    - agent-8:/var/lib/saddlemesh

  agent-9:
    <<: *party
    volumes:
    - agent-9:/var/lib/saddlemesh

  agent-10:
    <<: *party
    volumes:
    - agent-10:/var/lib/saddlemesh

# Each party's files, and each agent's checkpoints, which outlive its container.
volumes:
  coordinator:
  agent-1:
  agent-2:
  agent-3:
  agent-4:
  agent-5:
  agent-6:
  agent-7:
  agent-8:
  agent-9:
  agent-10:
