version: 1
graph: {kind: path, agents: 2}
model: {loss: logistic, l2: 0.5}
data: {file: rows.csv, target: y, categorical: [group], baseline: {group: p}}
stop: {max-rounds: 8}
