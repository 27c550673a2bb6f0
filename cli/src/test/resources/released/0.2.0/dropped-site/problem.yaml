version: 1
graph: {kind: path}
model: {loss: logistic, l2: 0.5}
data: {target: y}
agents:
  north: {data: {file: north.csv}}
  south: {data: {file: south.csv}}
  coast: {data: {file: coast.csv}}
clock: {absent: drop, patience: 15s}
stop: {max-rounds: 13}
