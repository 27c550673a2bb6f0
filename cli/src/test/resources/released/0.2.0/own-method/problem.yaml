version: 1
graph: {kind: path, agents: 2}
agents:
  agent-1:
    objective: [{kind: squared-distance, center: [1, 4]}, {kind: l1, weight: 0.2}]
    set: {kind: box, lower: -3, upper: 3}
  agent-2:
    objective: [{kind: squared-distance, center: [3, -1]}]
    set: {kind: box, lower: -2, upper: 2}
method: {name: nids, step: 0.05, epsilon: 0, c: 0.5}
stop: {rounds: 24}
