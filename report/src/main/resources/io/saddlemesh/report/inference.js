// The table of coefficients, as R's summary has it, with the figures of the fit and a forest plot.

/** R prints smaller p-values as this bound. */
const LEAST_P = 2e-16;

function hasStandardErrors(run) {
  return run.inference?.standard_errors?.length > 0;
}

/** So many significant digits, with the zeros among them. */
function padded(value, digits = 4) {
  if (!Number.isFinite(value)) return "–";
  const tiny = value !== 0 && Math.abs(value) < 1e-4;
  return (tiny ? value.toExponential(digits - 1) : value.toPrecision(digits)).replace("+", "");
}

function pValue(p) {
  return p < LEAST_P ? `< ${LEAST_P}` : padded(p, 3);
}

function coefficientRows(run) {
  const fit = run.inference;
  return run.x.map((estimate, j) => {
    const [error, lower, upper] = [fit.standard_errors[j], fit.lower[j], fit.upper[j]];
    // A ratio near 1 gets the decimals that show two digits of its error.
    const digits = Math.max(4, Math.min(12, 2 - Math.floor(Math.log10(error))));
    const [ratio, from, to] = [estimate, lower, upper].map((log) => padded(Math.exp(log), digits));
    const isIntercept = fit.intercepts.includes(j);
    const hasRatio = fit.ratio && !isIntercept;
    return {
      name: run.variables[j],
      isIntercept,
      estimate,
      lower,
      upper,
      estimateText: padded(estimate, Math.min(4, run.digits?.[j] ?? 4)),
      error: padded(error),
      statistic: fit.statistics[j]?.toFixed(3),
      p: pValue(fit.p_values[j]),
      interval: `${padded(lower)} to ${padded(upper)}`,
      ratio: hasRatio ? ratio : null,
      ratioInterval: hasRatio ? `${from} to ${to}` : null,
    };
  });
}

function coefficientTable(fit, rows) {
  const columns = [
    { title: "Variable", style: "left", cell: (row) => nameOf(row.name) },
    { title: "Estimate", cell: (row) => row.estimateText },
    { title: "Std. error", cell: (row) => row.error },
    { title: fit.statistic, cell: (row) => row.statistic },
    { title: "p", cell: (row) => row.p },
    { title: "95% interval", cell: (row) => row.interval },
    { title: sentence(fit.ratio), cell: (row) => row.ratio },
    { title: "95% interval of the ratio", cell: (row) => row.ratioInterval },
  ];
  return table(columns, rows);
}

function coefficientsOf(run, rows) {
  const fit = run.inference;
  const cut =
    run.dimension > rows.length &&
    `The first ${grouped(rows.length)} of ${grouped(run.dimension)}; coefficients.csv has all.`;
  const card = el(
    "div.card.below",
    el("div.heading", el("h2", "Coefficients"), el("span.muted", cut)),
    el("div.scrolls", coefficientTable(fit, rows)),
    pairs("facts", [
      ["Rows used", grouped(fit.rows_used)],
      ["Rows dropped", grouped(fit.rows_dropped)],
      ["Events", grouped(fit.events)],
      ["Deviance", number(fit.deviance, 7)],
      ["Residual df", number(fit.residual_df, 7)],
      ["Dispersion", number(fit.dispersion, 7)],
      ["AIC", number(fit.aic, 7)],
    ]),
    el("p.muted", fit.notes.join(" ")),
  );
  card.id = "answer";
  return card;
}

/** The cards that take the place of the plain answer. */
function inferenceOf(run, theme) {
  const rows = coefficientRows(run);
  const spec = forestOf(run, rows);
  if (!spec) return [coefficientsOf(run, rows)];
  const plot = new ForestPlot(spec.id);
  plot.element.classList.add("below");
  const model = modelFacts(run).filter(([, value]) => value != null);
  const savedNote = sentences(...model.map((fact) => `${fact.join(": ")}.`), ...run.inference.notes);
  plot.show({ ...spec, savedNote, theme });
  return [coefficientsOf(run, rows), plot.element];
}
