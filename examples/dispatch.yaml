# Three generators share 850 MW at least cost, and none shows its costs. x is the price per MWh.
# The figures are those of Wood and Wollenberg, Power Generation, Operation, and Control.
version: 1
graph: {kind: ring, agents: 3}
agents:
  agent-1:
    objective:
    - {kind: generator, cost: [0.001562, 7.92, 561], min: 150, max: 600, demand: 850}
  agent-2:
    objective:
    - {kind: generator, cost: [0.00194, 7.85, 310], min: 100, max: 400, demand: 0}
  agent-3:
    objective:
    - {kind: generator, cost: [0.00482, 7.97, 78], min: 50, max: 200, demand: 0}
