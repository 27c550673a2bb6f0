# yaml-language-server: $schema=../schema/problem.schema.json
# The 90% quantile of what 235 households spend on food, by income. Each of five agents sees only
# one band of spending, and together they find the pooled line: food = 0.6863 * income + 67.35.
version: 1
graph: {kind: ring, agents: 5}
model: {loss: quantile, tau: 0.9}
data: {file: data/engel.csv, target: food, split: by-target}
