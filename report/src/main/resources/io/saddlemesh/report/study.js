// The page of a study: a card for each analysis, in the order of the study's file.

const HIDDEN = "*";
const STATISTICS = {
  rows: "Rows used",
  dropped: "Rows dropped",
  null_deviance: "Null deviance",
  residual_df: "Residual df",
  log_likelihood: "Log-likelihood",
  aic: "AIC",
  group_sd: "SD of groups",
  residual_sd: "Residual SD",
  lambda: "Chosen λ",
  lambda_1se: "λ within 1 SE",
  nonzero: "Nonzero coefficients",
  validation_deviance: "Deviance out of fold",
  auc: "AUC",
  brier: "Brier score",
  chisq: "χ²",
  df: "df",
  p: "p",
  f: "F",
  p_f: "p of F",
};

/** The number in a cell of a table; NaN if it is empty or hidden. */
const valueOf = (cell) => (cell ? Number(cell) : NaN);

function studyOf(run, theme) {
  const answered = run.analyses.filter((analysis) => analysis.status === "answered").length;
  const all = run.analyses.length;
  const links = run.analyses.map(({ name }, i) =>
    Object.assign(el("a", name), { href: `#analysis-${i + 1}` }),
  );
  const masked = run.parameters?.privacy === "masked" ? "The sites’ sums were masked." : null;
  const verdict = el(
    `div.card.verdict.below.${answered < all ? "bad" : toneOf(run)}`,
    el("h1.toned", `${answered} of ${all} ${all === 1 ? "analysis" : "analyses"} answered`),
    el("p", `Agents: ${run.agents.map((agent) => agent.name).join(", ")}. `, masked),
    warningsOf(run)
      .filter((line) => !run.analyses.some((each) => each.warnings.some((w) => line.includes(w))))
      .map((warning) => el("p.toned", `Warning: ${warning}`)),
    el("nav", links),
  );
  return [verdict, ...run.analyses.map((each, i) => analysisOf(each, `analysis-${i + 1}`, theme))];
}

function analysisOf(analysis, id, theme) {
  const { name, settings, model, summary = [] } = analysis;
  const { formula = settings["kaplan-meier"], describe: _, ...others } = settings;
  delete others["kaplan-meier"];
  const asked = Object.entries(others).map(([key, values]) => `${key}: ${values.join(", ") || "{}"}`);
  const facts = summary.map(({ statistic, value }) => [
    (analysis.survival && statistic === "chisq" ? "Log-rank χ²" : STATISTICS[statistic]) ??
      sentence(statistic.replaceAll("_", " ")),
    statisticOf(statistic, valueOf(value)),
  ]);
  const card = el(
    "div.card.below.analysis",
    el("div.heading", el("h2", name), el("span.muted", asked.join(" · "))),
    formula && el("p", el("code", formula[0])),
    analysis.status !== "answered" && el("pre.toned.bad", `No answer: ${analysis.explanation}`),
    analysis.warnings.map((warning) => el("p.toned.doubtful", `Warning: ${warning}`)),
    pairs("facts", facts),
    analysis.table && descriptionOf(analysis),
    analysis.survival && curvesOf(analysis, `${id}-curves`, theme),
    model && hasStandardErrors(model) && modelOf(model, formula?.[0], `${id}-forest`, theme),
    analysis.validation && lassoOf(analysis, id, theme),
    termsOf(analysis.terms ?? []),
  );
  card.id = id;
  return card;
}

function statisticOf(name, value) {
  if (name === "auc") return value.toFixed(3);
  if (name === "p" || name === "p_f") return pValue(value);
  return Number.isInteger(value) ? grouped(value) : number(value, 6);
}

function modelOf(model, formula, id, theme) {
  const rows = coefficientRows(model);
  const spec = forestOf(model, rows);
  const plot = spec && new ForestPlot(id);
  const savedNote = sentences(formula && `Model: ${formula}.`, ...model.inference.notes);
  plot?.show({ ...spec, id, savedNote, theme });
  return [
    el("div.scrolls", coefficientTable(model.inference, rows)),
    el("p.muted", model.inference.notes.join(" ")),
    plot?.element,
  ];
}

/** Wald's test of each term, which adds to the coefficients only if a term has several. */
function termsOf(terms) {
  const columns = [
    { title: "Term", style: "left", cell: (row) => nameOf(row.term) },
    { title: "df", cell: (row) => row.df },
    { title: "Wald χ²", cell: (row) => padded(valueOf(row.chisq)) },
    { title: "p", cell: (row) => pValue(valueOf(row.p)) },
  ];
  return terms.some((row) => row.df > 1) && el("div.scrolls.narrow", table(columns, terms));
}

/** Table 1: a column for each group, and lines for each variable's levels or statistics. */
function descriptionOf({ table: cells, settings, least_count: least }) {
  const distinct = (rows, key) => [...new Set(rows.map((row) => row[key]))];
  const lines = distinct(cells, "variable").flatMap((variable) => {
    const own = cells.filter((row) => row.variable === variable);
    const line = (label, text, rows = own) => ({ label, text, rows });
    const ofLevel = (level) => own.filter((row) => row.level === level);
    const shown = own[0].level
      ? distinct(own, "level").map((level) => line(level, shareOf, ofLevel(level)))
      : [
          line("mean (SD)", (row) => statisticsOf(row, ["mean", "sd"], (m, s) => `${m} (${s})`)),
          line("median (quartiles)", (row) =>
            statisticsOf(row, ["median", "q1", "q3"], (m, a, b) => `${m} (${a} to ${b})`),
          ),
        ];
    if (own.some((row) => row.missing !== "0"))
      shown.push(line("missing", (row) => grouped(valueOf(row.missing)) ?? HIDDEN));
    return shown.map((each, i) => ({ ...each, variable: i === 0 ? nameOf(variable) : "" }));
  });
  const groups = distinct(cells, "group").map((group) => {
    const inGroup = (rows) => rows.find((row) => row.group === group);
    const size = grouped(valueOf(inGroup(cells).size)) ?? HIDDEN;
    return {
      title: `${settings.by ? `${settings.by[0]}: ${group}` : "All"} (n = ${size})`,
      cell: (line) => line.text(inGroup(line.rows)),
    };
  });
  const columns = [
    { title: "Variable", style: "left", cell: (line) => line.variable },
    { title: "", style: "left", cell: (line) => nameOf(line.label) },
  ];
  const smd = ({ rows: [row], label }) =>
    row.level || label.startsWith("mean") ? (row.smd && differenceOf(row.smd)) || "–" : "";
  if ("smd" in cells[0]) groups.push({ title: "Standardised difference", cell: smd });
  const weighted = settings.weights && "Counts are of rows; all other figures are weighted.";
  const note = `${HIDDEN} hides counts below ${least}, and counts that would give those away.`;
  const hides = cells.some((row) => row.n === HIDDEN || row.missing === HIDDEN);
  return [
    el("div.scrolls", table([...columns, ...groups], lines)),
    weighted && el("p.muted", weighted),
    hides && el("p.muted", note),
  ];
}

const differenceOf = (cell) => (cell === HIDDEN ? HIDDEN : minus(valueOf(cell).toFixed(3)));

/** Writes a level's count with its percentage of the group's rows. */
function shareOf(row) {
  if (row.n === HIDDEN) return HIDDEN;
  return `${grouped(valueOf(row.n))} (${(100 * (row.share ?? row.n / row.size)).toFixed(1)}%)`;
}

function statisticsOf(row, names, write) {
  if (row.mean === HIDDEN || row.mean === "") return row.mean || "–";
  // Quartiles are known to a hundredth of the SD, so its second digit is the last that is shown.
  const decimals = Math.max(0, Math.min(12, 1 - Math.floor(Math.log10(valueOf(row.sd) || 1))));
  return write(...names.map((name) => valueOf(row[name]).toFixed(decimals)));
}

/** Folds away the solvers' charts and the agents' traffic. */
function foldCharts() {
  if (byId("computation")) return;
  const parts = ["controls", "figures", "recoveries", "agents"].map(byId);
  const fold = el("details", el("summary", "How it was computed"), parts);
  fold.id = "computation";
  byId("summary").after(fold);
}
