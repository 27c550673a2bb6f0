# Birge and Louveaux's farmer plants before the weather is known. Each agent is one of three equally
# likely years. The acres are shared; what is bought and sold is each year's own, under the same names.
# The objective is the sum of the three profits, 325,170, so the expected profit is 108,390.
version: 1
graph: {kind: path}
agents:
  poor: {program: {file: data/farmer-poor.lp, shared: [acres_*], strict: true}}
  fair: {program: {file: data/farmer-fair.lp, shared: [acres_*], strict: true}}
  good: {program: {file: data/farmer-good.lp, shared: [acres_*], strict: true}}
