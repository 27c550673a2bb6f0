# yaml-language-server: $schema=../schema/problem.schema.json
# Do people see a doctor less often when their plan has a deductible? See docs/statisticians.md.
version: 1
graph: {kind: ring, agents: [north, south, coast]}
agents:
  north: {data: data/visits-north.csv}
  south: {data: data/visits-south.csv}
  coast: {data: data/visits-coast.csv}
analyses:
  table-1: {describe: [visits, chronic_diseases, health], by: deductible}
  crude: {formula: "visits > 0 ~ deductible", family: binomial, same-rows-as: adjusted}
  adjusted: {formula: "visits > 0 ~ deductible + log_coinsurance + chronic_diseases", family: binomial}
  gain: {anova: [crude, adjusted]}
  rate:
    formula: "visits ~ deductible + log_coinsurance + chronic_diseases + health"
    family: poisson
    inference: robust
  subgroups:
    formula: "visits ~ deductible * I(chronic_diseases > 12) + log_coinsurance"
    family: poisson
    inference: robust
    subset: "health != 'poor'"
