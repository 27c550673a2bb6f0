# yaml-language-server: $schema=../schema/problem.schema.json
# Theorem 4.2 of Zhu and Tang (2023): under a constant ε, the suboptimality Δ comes down to Nε.
# The worst oracle attains that bound here: Δ ends at 5 × 0.1. The optimum is x = (3, 1).
version: 1
method:
  name: pd
  step: {scale: 1, power: 0.6}
  epsilon: 0.1
oracle: worst
stop: {rounds: 20000}
graph: {kind: ring}
agents:
  a: {objective: {kind: squared-distance, center: [1, 4]}}
  b: {objective: {kind: squared-distance, center: [2, -3]}}
  c: {objective: {kind: squared-distance, center: [3, 0]}}
  d: {objective: {kind: squared-distance, center: [4, 5]}}
  e: {objective: {kind: squared-distance, center: [5, -1]}}
