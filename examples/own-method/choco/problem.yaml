# yaml-language-server: $schema=../../../schema/problem.schema.json
# A classifier of heart disease in 14 variables, under the compressed method in ChocoSgd.java.
#   examples/own-method/build
#   ./saddlemesh run examples/own-method/choco/problem.yaml --method-jar examples/own-method/choco/choco.jar
version: 1
method: {name: choco-sgd, step: {scale: 0.2, power: 0.8}, keep: 2, batch: 10, gamma: 0.3}
stop: {rounds: 5000}
seed: 1
graph: {kind: ring}
model: {loss: logistic, l2: 10}
agents:
  north:
    data: {file: ../../data/heart-north.libsvm}
  south:
    data: {file: ../../data/heart-south.libsvm}
  coast:
    data: {file: ../../data/heart-coast.libsvm}
