// Which charts the page has, for one run or for several overlaid. Those without data are left out.

const DASHED = [5, 4];

/** `view` has the reader's choices: {variable, against, log, window, onZoom}. */
function chartsOf(runs, view) {
  const overlay = runs.length > 1;
  const vectors = runs.flatMap((run, i) =>
    ["x", "v"].map((vector) =>
      vectorChart(
        run,
        vector,
        view,
        overlay ? { id: `-${i + 1}`, title: ` of ${run.label}` } : { id: "", title: "" },
      ),
    ),
  );
  const compared = runs.some((run) => run.curves);
  const figures = [
    ...(compared ? curveCharts(runs, view) : [residualChart(runs, view)]),
    gapChart(runs, view),
    objectiveChart(runs, view),
    compared ? null : disagreementChart(runs, view),
    epsilonChart(runs, view),
    workChart(runs, view),
  ].map((chart) => chart && withOmissions(chart, runs));
  const savedNote = thinningOf(runs);
  const shared = { x: horizontalAxis(view), onZoom: view.onZoom, named: overlay, savedNote };
  // Many runs are compared on the charts that they share, so those come first.
  const ordered =
    compared || runs.length > 3 ? [...figures, ...vectors] : [...vectors, ...figures];
  const byRound = ordered.map((chart) => chart && { ...shared, ...chart });
  return [...iterationCharts(runs), ...byRound, timelineChart(runs)].filter((chart) =>
    chart?.series.some((series) => hasValues(series) && series.x.length > 1),
  );
}

const hasValues = (series) => series.y.some(Number.isFinite);

/** Says so if some rounds are not plotted. */
function thinningOf(runs) {
  const thinned = runs.some((run) => figureOf(run, "round").some((round, i) => round !== i));
  return thinned && "Not every round is plotted; the lines keep the range of the traced rounds.";
}

/** Adds to a chart's note which runs and values it leaves out. */
function withOmissions(chart, runs) {
  const log = chart.y.log && extent(chart.series.map((series) => series.y))[1] > 0;
  const drawn = ({ x, y }) => y.some((value, i) => (log ? value > 0 : Number.isFinite(value)) && x[i] >= 0);
  const seriesOfRun = (run) =>
    chart.series.filter(({ label }) => `${label}, `.startsWith(`${run.label}, `));
  const named = (text, test) => {
    const labels = runs.length > 1 ? runs.filter(test).map((run) => run.label) : [];
    return labels.length > 0 && `${text}: ${labels.join("; ")}.`;
  };
  const isDrawn = (run) => seriesOfRun(run).some(drawn);
  const isZero = (run) => seriesOfRun(run).some(({ y }) => y.includes(0));
  const isCut = (run, all = residualOf(run)) => beforeBlowUp(run, all) !== all;
  const note = sentences(
    chart.note,
    log && chart.series.some(({ y }) => y.includes(0)) && "A logarithmic axis leaves out values of 0.",
    named("Always 0, and not drawn", (run) => !isDrawn(run) && isZero(run)),
    named("No data", (run) => !isDrawn(run) && !isZero(run)),
    named(`Cut off where e(k) passes ${grouped(BLOWN_UP)}`, (run) => isDrawn(run) && isCut(run)),
  );
  return { ...chart, note };
}

/** A logarithmic axis has no round 0, so it counts as the paper does, from k = 1. */
function horizontalAxis({ against, log, window }) {
  const rounds = log ? "Iteration k = round + 1" : "Round";
  const label = {
    rounds,
    exchanges: "Exchanges",
    seconds: "Time (s)",
    bytes: "Bytes sent by all agents",
    oracle_calls: "Oracle calls of all agents",
  }[against];
  return { label, log, window, whole: against !== "seconds" };
}

function placesOf(run, { against, log }, rounds = figureOf(run, "round")) {
  return positionsOf(run, against, rounds).map((place) =>
    log && against === "rounds" ? place + 1 : place,
  );
}

function perRun(runs, view, label, valuesOf) {
  const series = runs.map((run, i) => ({
    ...styleOfSeries(i),
    label: runs.length > 1 ? run.label : label,
    x: placesOf(run, view),
    y: runs.length > 1 ? beforeBlowUp(run, valuesOf(run)) : valuesOf(run),
  }));
  return series.filter(hasValues);
}

/** In an overlay, a run that grows beyond this residual would flatten the others' curves. */
const BLOWN_UP = 1e3;

function beforeBlowUp(run, values, residuals = residualOf(run)) {
  const growing =
    run.status === "diverged" || residuals.at(-1) >= 10 * residuals[residuals.length >> 1];
  const end = growing ? residuals.findLastIndex((residual) => residual <= BLOWN_UP) + 1 : 0;
  const whole = end === 0 || end >= residuals.length - 1;
  return whole ? values : values.map((value, i) => (i <= end ? value : NaN));
}

function figureChart(runs, view, id, title, y) {
  const series = perRun(runs, view, title, (run) => figureOf(run, id));
  return { id, title, y, series };
}

function vectorChart(run, vector, view, suffix) {
  const lines = linesOf(run, vector, view.variable);
  // A solver without multipliers reports them as 0.
  if (!lines || (vector === "v" && !lines.some((line) => line.some(Boolean)))) return null;
  const x = placesOf(run, view);
  const { agents, dimension, variables } = run.trace;
  const label = distinctLabels(variables, 28)[variables.indexOf(view.variable)];
  const series = agents.map((agent, i) => ({
    ...styleOfSeries(i),
    label: run.agents[agent].name,
    x,
    y: lines[i],
  }));
  const edge = (label, y) => ({ label, colour: "band", edge: true, x, y });
  const banded = lines.length > agents.length;
  return {
    id: vector + suffix.id,
    title:
      (vector === "v" ? "Dual variables" : run.program ? "Shared variables" : "Primal variables") +
      suffix.title,
    note: banded ? `${agents.length} of the agents have a line.` : "",
    y: { label: dimension > 1 ? `${vector}ᵢ[${label}]` : `${vector}ᵢ` },
    series: banded
      ? [edge("Greatest", lines.at(-1)), edge("Least", lines.at(-2)), ...series]
      : series,
    keys: banded
      ? [{ label: `all ${counted(run.agents.length, "agent")}`, colour: "band", width: 9 }]
      : [],
  };
}

/** Without a reference, a run that converged is measured against its own certified objective. */
function residualChart(runs, view) {
  const series = perRun(runs, view, "e(k)", residualOf);
  if (series.length > 0) {
    return {
      id: "residual",
      title: "Residual e(k)",
      y: { label: "‖x(k) − x*‖ / ‖x(1) − x*‖", log: true },
      series,
    };
  }
  const errors = (run) =>
    run.status === "converged"
      ? figureOf(run, "objective").map((sum) => Math.abs(sum - run.objective))
      : [];
  return {
    id: "residual",
    title: "Residual of the objective",
    y: { label: "|Σ fᵢ(xᵢ) − Σ fᵢ(answer)|", log: true },
    series: perRun(runs, view, "Residual", errors),
  };
}

/** The stop rule measures now and then, and one measurement makes no curve. */
function gapChart(runs, view) {
  const chart = figureChart(runs, view, "gap", "Gap of the stop rule", {
    label: "Relative gap",
    log: true,
  });
  const [least, greatest] = extent(chart.series.map((series) => series.y));
  if (!(least < greatest) || runs.every((run) => run.program)) return null;
  return withLevel(chart, runs, "gap", "tolerance", runs[0].parameters?.tolerance || null);
}

/** Adds a dashed level to the chart of a single run, and names the two lines. */
function withLevel(chart, runs, ownLabel, label, level) {
  if (runs.length > 1 || chart.series.length === 0 || !Number.isFinite(level)) return chart;
  const [own] = chart.series;
  const line = { label, colour: "muted", dash: DASHED, x: own.x, y: own.x.map(() => level) };
  return { ...chart, series: [{ ...own, label: ownLabel }, line] };
}

function objectiveChart(runs, view) {
  const chart = figureChart(runs, view, "objective", "Objective", { label: "Σ fᵢ(xᵢ)" });
  const [least, greatest] = extent(chart.series.map((series) => series.y));
  chart.y.log = least > 0 && greatest > 100 * least;
  return withLevel(chart, runs, "at the agents’ own xᵢ", "at the reported x", runs[0].objective);
}

function disagreementChart(runs, view) {
  const networks = runs.some((run) => run.agents.length > 1);
  const y = { label: "max |xᵢ − xⱼ| over neighbours", log: true };
  return networks ? figureChart(runs, view, "disagreement", "Disagreement", y) : null;
}

function epsilonChart(runs, view) {
  const overlay = runs.length > 1;
  const asked = perRun(runs, view, "asked", (run) => figureOf(run, "epsilon_asked")).map(
    (series) =>
      overlay
        ? { ...series, label: `${series.label}, asked`, dash: DASHED }
        : { ...series, colour: 1, dash: DASHED },
  );
  const achieved = perRun(runs, view, "achieved", (run) => figureOf(run, "epsilon"));
  if (![...achieved, ...asked].some((series) => series.y.some(Boolean))) return null;
  return {
    id: "epsilon",
    title: "Inexactness: ε asked and achieved",
    y: { label: "Largest ε of any agent", log: true },
    series: [...achieved, ...asked],
    named: true,
  };
}

function workChart(runs, view) {
  const chart = figureChart(runs, view, "work", "Local work", {
    label: "Inner iterations so far",
    whole: true,
  });
  return chart.series.some((series) => series.y.at(-1) > 0) ? chart : null;
}

function timelineChart(runs) {
  const overlay = runs.length > 1;
  const marks = runs.flatMap((run) => run.recoveries ?? []).map((recovery) => recovery.seconds);
  const series = runs.map((run, i) => ({
    ...styleOfSeries(i),
    label: overlay ? run.label : "Round",
    x: (run.timeline ?? []).map(([, seconds]) => seconds),
    y: (run.timeline ?? []).map(([round]) => round),
  }));
  return {
    id: "timeline",
    title: "Time line",
    note: runs[0].live ? "Since this page was opened." : "",
    x: { label: "Time (s)" },
    y: { label: "Round", whole: true },
    series,
    marks,
    keys: marks.length > 0 ? [{ label: "recovery", colour: "bad", dash: [4, 3], width: 1.5 }] : [],
  };
}
