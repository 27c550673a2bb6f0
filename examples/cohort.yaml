# yaml-language-server: $schema=../schema/problem.schema.json
# Survival, a random intercept, propensity weights and a lasso on simulated patients. See docs/statisticians.md.
version: 1
graph: {kind: ring, agents: [north, south, coast]}
agents:
  north: {data: data/cohort-north.csv}
  south: {data: data/cohort-south.csv}
  coast: {data: data/cohort-coast.csv}
analyses:
  curves: {kaplan-meier: "Surv(days, died) ~ treated", grid: 30}
  hazard: {formula: "Surv(days, died) ~ treated + age + severity + strata(site)"}
  wards: {formula: "infection ~ treated + age + severity + (1 | site:ward)", family: binomial}
  propensity: {formula: "treated ~ age + severity", family: binomial}
  before: {describe: [age, severity], by: treated, same-rows-as: propensity}
  after:
    describe: [age, severity]
    by: treated
    weights: "ifelse(treated == 1, 1 / fitted(propensity), 1 / (1 - fitted(propensity)))"
  effect:
    formula: "infection ~ treated"
    family: binomial
    weights: "ifelse(treated == 1, 1 / fitted(propensity), 1 / (1 - fitted(propensity)))"
    inference: robust
  risk: {formula: "infection ~ treated + age + severity + sex + bmi", family: binomial, lasso: {folds: 5}}
