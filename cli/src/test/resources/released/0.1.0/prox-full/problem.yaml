version: 1
graph: {kind: path, agents: 2}
model: {loss: absolute}
data: {file: rows.csv, target: y}
stop: {max-rounds: 12}
