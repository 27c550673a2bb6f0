// The page of `saddlemesh compare`: what each accuracy cost each run, and the runs' curves.

/** Shows the table, gives each run its curves, and offers their costs for the horizontal axis. */
function showCosts(costs, runs) {
  byId("costs").append(costsOf(costs));
  for (const run of runs) run.curves = costs.curves[run.label];
  byId("against").append(new Option("bytes", "bytes"), new Option("oracle calls", "oracle_calls"));
  byId("against").value = "exchanges";
}

/** The median of a figure over the seeds, and then the top and the bottom of any band. */
function curveOf(run, name) {
  return (run.curves?.[name] ?? [[]]).map((line) => line.map((value) => value ?? NaN));
}

/** The median of a figure at some ascending rounds. */
function curveAt(run, name, rounds) {
  const [values] = curveOf(run, name);
  const points = curveOf(run, "round")[0].map((round, i) => [round, values[i]]);
  return interpolate(points, rounds);
}

/** The charts of curves.csv, which has the same residual as the table. */
function curveCharts(runs, view) {
  const chart = (id, name, title, label) => {
    const series = runs.flatMap((run, i) => curveSeries(run, name, view, styleOfSeries(i)));
    const banded = series.some((one) => one.edge);
    const note = banded ? "A line is the median over the seeds, and its band is their range." : "";
    return { id, title, note, y: { label, log: true }, series, named: true };
  };
  const delta = chart("delta", "delta", "Suboptimality Δ", "|Δ(x(k))|");
  const bounds = perRun(runs, view, runs[0].label, (run) =>
    run.suboptimality ? figureOf(run, "epsilon_asked").map((e) => e * run.agents.length) : [],
  );
  for (const one of bounds) delta.series.push({ ...one, label: `Nε, ${one.label}`, dash: DASHED });
  return [
    delta,
    chart("residual", "residual", "Residual e(k)", "‖x(k) − x*‖ / ‖x(1) − x*‖"),
    chart("objective-gap", "objective_gap", "Objective gap", "|Σ fᵢ(mean x) − f*|"),
    chart("disagreement", "disagreement", "Disagreement", "max |xᵢ − mean x|"),
  ];
}

function curveSeries(run, name, view, style) {
  const [rounds] = curveOf(run, "round");
  const x = placesOf(run, view, rounds);
  const residuals = curveOf(run, "residual");
  const lines = curveOf(run, name);
  // A logarithmic axis has no 0, so there the band reaches down to the least value that it has.
  const [floor] = extent(lines.map((values) => values.filter((value) => value > 0)));
  if (lines.length > 1) lines[2] = lines[2].map((value) => (value === 0 ? floor : value));
  const [line, ...edges] = lines.map((values, i) => ({
    ...style,
    label: run.label,
    x,
    y: beforeBlowUp(run, values, residuals[i]),
    edge: i > 0,
  }));
  return hasValues(line) && x.some(Number.isFinite) ? [...edges, line] : [];
}

function costsOf({ legend, cells: [header, ...rows], remarks }) {
  const columns = header.map((title, i) => ({
    title: i < 2 ? sentence(title) : title,
    style: i < 2 ? "left" : "",
    cell: (row) => row[i],
  }));
  return el(
    "div.card.scrolls",
    el("div.heading", el("h2", "Cost of each accuracy"), el("span.muted", legend)),
    table(columns, rows),
    remarks.map((remark) => el("p.muted", remark)),
  );
}
