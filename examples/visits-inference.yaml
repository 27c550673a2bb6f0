# yaml-language-server: $schema=../schema/problem.schema.json
# The three sites of visits.yaml, with standard errors and rate ratios; see docs/inference.md.
version: 1
graph: {kind: ring, agents: [north, south, coast]}
model: {loss: poisson, inference: robust}
data: {target: visits, categorical: [health], baseline: {health: excellent}}
agents:
  north:
    data: {file: data/visits-north.csv}
  south:
    data: {file: data/visits-south.csv}
  coast:
    data: {file: data/visits-coast.csv}
