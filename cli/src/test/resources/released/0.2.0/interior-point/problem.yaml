version: 1
graph: {kind: path, agents: 2}
model: {loss: quantile, tau: 0.3, l2: 0.1}
data: {file: rows.csv, target: y, categorical: [group], baseline: {group: p}}
stop: {max-rounds: 40}
