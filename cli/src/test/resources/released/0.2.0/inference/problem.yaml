version: 1
graph: {kind: path, agents: 3}
model: {loss: logistic, inference: robust}
data: {file: rows.csv, target: y, categorical: [group], baseline: {group: p}}
stop: {max-rounds: 14}
