# yaml-language-server: $schema=../schema/problem.schema.json
# The example of Zhu and Tang (2023), section 5, under method (4) as printed. The answer is x = 5.
version: 1
method:
  name: pd
  step: {scale: 3, power: 1}
  epsilon: {scale: 3, power: 1}
stop: {rounds: 10000}
reference: 5

# The graph is ours, not the paper's Figure 1: a ring of ten and its five diameters.
graph:
  edges:
    - [agent-1, agent-2]
    - [agent-2, agent-3]
    - [agent-3, agent-4]
    - [agent-4, agent-5]
    - [agent-5, agent-6]
    - [agent-6, agent-7]
    - [agent-7, agent-8]
    - [agent-8, agent-9]
    - [agent-9, agent-10]
    - [agent-10, agent-1]
    - [agent-1, agent-6]
    - [agent-2, agent-7]
    - [agent-3, agent-8]
    - [agent-4, agent-9]
    - [agent-5, agent-10]

# Agent i has f(x) = (x - 2i)^2/2 + 0.1|x| and the interval [i - 20, 15 - i].
agents:
  agent-1:
    objective: [{kind: squared-distance, center: 2}, {kind: l1, weight: 0.1}]
    set: {kind: box, lower: -19, upper: 14}
    start: 1
  agent-2:
    objective: [{kind: squared-distance, center: 4}, {kind: l1, weight: 0.1}]
    set: {kind: box, lower: -18, upper: 13}
    start: 0
  agent-3:
    objective: [{kind: squared-distance, center: 6}, {kind: l1, weight: 0.1}]
    set: {kind: box, lower: -17, upper: 12}
    start: 5
  agent-4:
    objective: [{kind: squared-distance, center: 8}, {kind: l1, weight: 0.1}]
    set: {kind: box, lower: -16, upper: 11}
    start: -1
  agent-5:
    objective: [{kind: squared-distance, center: 10}, {kind: l1, weight: 0.1}]
    set: {kind: box, lower: -15, upper: 10}
    start: 3
  agent-6:
    objective: [{kind: squared-distance, center: 12}, {kind: l1, weight: 0.1}]
    set: {kind: box, lower: -14, upper: 9}
    start: 2
  agent-7:
    objective: [{kind: squared-distance, center: 14}, {kind: l1, weight: 0.1}]
    set: {kind: box, lower: -13, upper: 8}
    start: 6
  agent-8:
    objective: [{kind: squared-distance, center: 16}, {kind: l1, weight: 0.1}]
    set: {kind: box, lower: -12, upper: 7}
    start: -2
  agent-9:
    objective: [{kind: squared-distance, center: 18}, {kind: l1, weight: 0.1}]
    set: {kind: box, lower: -11, upper: 6}
    start: -3
  agent-10:
    objective: [{kind: squared-distance, center: 20}, {kind: l1, weight: 0.1}]
    set: {kind: box, lower: -10, upper: 5}
    start: -4
