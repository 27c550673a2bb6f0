# yaml-language-server: $schema=../schema/problem.schema.json
# Three sites train one sparse classifier of heart disease, and no patient's row leaves its site.
# The answer is that of the pooled 270 rows: objective 122.48783, with four coefficients exactly 0.
version: 1
graph: {kind: ring, agents: [north, south, coast]}
model: {loss: logistic, l1: 5}
agents:
  north:
    data: {file: data/heart-north.libsvm}
  south:
    data: {file: data/heart-south.libsvm}
  coast:
    data: {file: data/heart-coast.libsvm}
