version: 1
graph: {kind: path, agents: 3}
model: {loss: logistic, l2: 0.5}
data: {file: rows.csv, target: y, categorical: [group], baseline: {group: p}}
privacy: masked
stop: {max-rounds: 4}
