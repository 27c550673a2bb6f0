# yaml-language-server: $schema=../schema/problem.schema.json
# A smooth classifier on one file that is shared out, so that any number of agents can fit it.
version: 1
graph: {kind: ring, agents: 4}
model: {loss: logistic, l2: 5, intercept: false}
data: {file: data/heart-north.libsvm}
method: {name: pg-extra, step: 0.05}
stop: {rounds: 1000}
