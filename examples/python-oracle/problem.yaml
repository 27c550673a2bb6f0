# Three nonsmooth functions of ten variables, each served by its own Python process. Start them with
#   for site in 1 2 3; do python3 examples/python-oracle/oracle.py 710$site $site & done
version: 1
dimension: 10
graph: {kind: ring, agents: 3}
agents:
  agent-1:
    objective:
    - {kind: remote, address: "127.0.0.1:7101"}
  agent-2:
    objective:
    - {kind: remote, address: "127.0.0.1:7102"}
  agent-3:
    objective:
    - {kind: remote, address: "127.0.0.1:7103"}
