version: 1
graph: {kind: path, agents: 2}
model: {loss: logistic, l2: 1}
data: {file: rows.libsvm}
method: {metric: diagonal}
stop: {max-rounds: 24}
