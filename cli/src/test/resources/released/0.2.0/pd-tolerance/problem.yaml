version: 1
graph: {kind: path, agents: 2}
agents:
  agent-1:
    objective: [{kind: distance, center: [1, 4]}, {kind: l1, weight: 0.2}]
    set: {kind: ball, center: 0, radius: 3}
  agent-2:
    objective: [{kind: squared-distance, center: [3, -1]}]
    set: {kind: box, lower: -2, upper: 2}
method: {name: pd}
stop: {tolerance: 1e-3, max-rounds: 20}
