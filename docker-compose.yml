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
  restart: on-failure:5
  depends_on:
    prepare: {condition: service_completed_successfully}
  cap_drop: [ALL]
  security_opt: ["no-new-privileges:true"]
  environment: &environment
    # Eleven JVMs share this machine, and their optimising compilers would fight for its cores.
    JAVA_OPTS: -XX:TieredStopAtLevel=1

services:
  # Builds the image, then makes a results folder that both you and the image's user can write to.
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
      [ "$$(stat -c %u /results)" != 0 ] || chown "$$(stat -c %u:%g /graph.txt)" /results
      mkdir -p "$$0"
      chown "10001:$$(stat -c %g /results)" "$$0"
      chmod 2775 "$$0"
    - /results/compose-${METHOD:-pd}
    volumes:
    - ./examples/compose/graph.txt:/graph.txt:ro
    - ./results:/results

  coordinator:
    <<: *party
    command:
    - coordinator
    - /etc/saddlemesh/${METHOD:-pd}.yaml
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
    - ./examples/compose/pd.yaml:/etc/saddlemesh/pd.yaml:ro
    - ./examples/compose/npd.yaml:/etc/saddlemesh/npd.yaml:ro
    - ./examples/compose/graph.txt:/etc/saddlemesh/graph.txt:ro
    - ./results/compose-${METHOD:-pd}:/results

  agent-1:
    <<: *party
    volumes:
    - ./examples/compose/agent-1.yaml:/etc/saddlemesh/agent.yaml:ro
    - agent-1:/var/lib/saddlemesh

  agent-2:
    <<: *party
    volumes:
    - ./examples/compose/agent-2.yaml:/etc/saddlemesh/agent.yaml:ro
    - agent-2:/var/lib/saddlemesh

  agent-3:
    <<: *party
    volumes:
    - ./examples/compose/agent-3.yaml:/etc/saddlemesh/agent.yaml:ro
    - agent-3:/var/lib/saddlemesh

  agent-4:
    <<: *party
    volumes:
    - ./examples/compose/agent-4.yaml:/etc/saddlemesh/agent.yaml:ro
    - agent-4:/var/lib/saddlemesh

  agent-5:
    <<: *party
    volumes:
    - ./examples/compose/agent-5.yaml:/etc/saddlemesh/agent.yaml:ro
    - agent-5:/var/lib/saddlemesh

  agent-6:
    <<: *party
    volumes:
    - ./examples/compose/agent-6.yaml:/etc/saddlemesh/agent.yaml:ro
    - agent-6:/var/lib/saddlemesh

  agent-7:
    <<: *party
    volumes:
    - ./examples/compose/agent-7.yaml:/etc/saddlemesh/agent.yaml:ro
    - agent-7:/var/lib/saddlemesh

  agent-8:
    <<: *party
    volumes:
    - ./examples/compose/agent-8.yaml:/etc/saddlemesh/agent.yaml:ro
    - agent-8:/var/lib/saddlemesh

  agent-9:
    <<: *party
    volumes:
    - ./examples/compose/agent-9.yaml:/etc/saddlemesh/agent.yaml:ro
    - agent-9:/var/lib/saddlemesh

  agent-10:
    <<: *party
    volumes:
    - ./examples/compose/agent-10.yaml:/etc/saddlemesh/agent.yaml:ro
    - agent-10:/var/lib/saddlemesh

# Each agent's checkpoints, which outlive its container.
volumes:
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
