version: 1
graph: {kind: path, agents: 2}
model: {loss: huber, delta: 1, l2: 0.1}
data: {file: rows.csv, target: y, categorical: [group], baseline: {group: p}}
method: {metric: diagonal}
stop: {max-rounds: 14}
