# yaml-language-server: $schema=../schema/problem.schema.json
# Four parties pick the place with the least total travel. Each keeps its home, and the region that
# it will not leave, in its own agent. The answer is (6.0622, 3.5), on the edge of two regions.
version: 1
graph:
  edges: [[ada, ben], [ben, cho], [cho, dev]]
agents:
  ada:
    objective: {kind: distance, center: [0, 0]}
    set: {kind: ball, center: [0, 0], radius: 7}
  ben:
    objective: {kind: distance, center: [10, 1], weight: 2} # two people travel
    set: {kind: box, lower: [3, -.inf]}
  cho:
    objective: {kind: distance, center: [4, 9]}
    set: {kind: box, lower: [0, 3.5], upper: [8, 12]}
  dev:
    objective: {kind: distance, center: [12, 8]}
    set: {kind: halfspace, normal: [-1, -1], offset: -8} # x + y >= 8
