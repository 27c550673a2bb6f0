// A lasso on the page of a study: its coefficients, and plots of validation, path and calibration.

/** As many as there are colours and dashes to tell apart. */
const MOST_PATHS = 30;

function lassoOf(analysis, id, theme) {
  const { path, summary, validation } = analysis;
  const best = summary.find((row) => row.statistic === "lambda").value;
  const lambdas = validation.map((row) => valueOf(row.lambda));
  const penalty = {
    x: { label: "λ", log: true, window: extent([lambdas]), format: number },
    marks: [valueOf(best)],
  };
  const specs = [
    ...(lambdas.length > 1
      ? [validationOf(validation, lambdas), pathOf(analysis, lambdas)].map((spec) => ({
          ...spec,
          ...penalty,
        }))
      : []),
    calibrationOf(analysis.calibration),
  ];
  const plots = specs
    .filter((spec) => spec.series.length > 0)
    .map((spec) => {
      const chart = new Chart(`${id}-${spec.name}`);
      chart.show({ ...spec, id: `${id}-${spec.name}`, theme });
      return chart.element;
    });
  const columns = [
    { title: "Variable", style: "left", cell: (row) => nameOf(row.variable) },
    { title: "Estimate", cell: (row) => padded(valueOf(row[best])) },
  ];
  const chosen = path.filter((row) => valueOf(row[best]) !== 0);
  return [
    el("div.scrolls.narrow", table(columns, chosen)),
    el("p.muted", "All other coefficients are 0."),
    el("div.plots", plots),
  ];
}

/** A line over the penalties, which the tables list in falling order. */
function overPenalties(lambdas, values) {
  return { x: [...lambdas].reverse(), y: [...values].reverse() };
}

function validationOf(rows, lambdas) {
  const line = (errors) =>
    overPenalties(
      lambdas,
      rows.map((row) => valueOf(row.deviance) + errors * valueOf(row.standard_error)),
    );
  return {
    name: "validation",
    title: "Deviance out of fold",
    note: "The band spans one standard error each way. The dashed line marks the chosen λ.",
    y: { label: "Mean deviance" },
    series: [
      { label: "Plus one standard error", colour: "band", edge: true, ...line(1) },
      { label: "Less one standard error", colour: "band", edge: true, ...line(-1) },
      { label: "Deviance", colour: "busy", ...line(0) },
    ],
  };
}

/** The coefficients that enter first, each for one standard deviation of its column. */
function pathOf({ path, validation }, lambdas) {
  const entry = ({ values }) => values.findIndex((value) => value !== 0);
  const all = path
    .filter((row) => row.sd)
    .map((row) => ({
      label: row.variable,
      values: validation.map(({ lambda }) => valueOf(row[lambda]) * valueOf(row.sd)),
    }))
    .sort((a, b) => entry(a) - entry(b));
  const cut = all.length > MOST_PATHS ? ` Only the first ${MOST_PATHS} of ${grouped(all.length)} to enter are shown.` : "";
  return {
    name: "path",
    title: "Path of the coefficients",
    note: `Each is for one standard deviation of its column.${cut}`,
    y: { label: "Standardised coefficient" },
    named: true,
    series: all.slice(0, MOST_PATHS).map(({ label, values }, i) => ({
      label,
      ...styleOfSeries(i),
      ...overPenalties(lambdas, values),
    })),
  };
}

function calibrationOf(rows) {
  const [x, y] = ["predicted", "observed"].map((key) => rows.map((row) => valueOf(row[key])));
  const [least, greatest] = extent([x, y]);
  const margin = 0.04 * (greatest - least);
  const ends = [least - margin, greatest + margin];
  const series = [
    { label: "Perfect calibration", colour: "muted", dash: [4, 3], x: ends, y: ends },
    { label: "Observed", colour: "busy", points: true, x, y },
  ];
  return {
    name: "calibration",
    title: "Calibration out of fold",
    note: "Each point is a group of rows with similar predictions at the chosen λ.",
    x: { label: "Mean prediction", window: ends, format: number },
    y: { label: "Mean outcome" },
    series: rows.length > 1 ? series : [],
  };
}
