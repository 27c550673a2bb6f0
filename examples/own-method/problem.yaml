# yaml-language-server: $schema=../../schema/problem.schema.json
# A lasso in two variables under the method in Nids.java. The answer is x = (2, 0).
#   examples/own-method/build
#   ./saddlemesh run examples/own-method/problem.yaml --method-jar examples/own-method/nids.jar
version: 1
method: {name: nids, step: 1, epsilon: 0, c: 0.5}
stop: {rounds: 200}
reference: [2, 0]
graph: {kind: path}
agents:
  west:
    objective: [{kind: squared-distance, center: [1, -2]}, {kind: l1, weight: 1}]
  centre:
    objective: [{kind: squared-distance, center: [2, 0]}, {kind: l1, weight: 1}]
  east:
    objective: [{kind: squared-distance, center: [6, 3]}, {kind: l1, weight: 1}]
    set: {kind: box, lower: -4, upper: 4}
