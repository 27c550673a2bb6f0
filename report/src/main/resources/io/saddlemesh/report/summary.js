// The text of the page: the verdict, the answer, the changes and recoveries, and what made the run.

const VALUES_SHOWN = 32;
const SOLVER_TITLES = { newton: "Newton", "newton-cg": "Newton-CG", admm: "ADMM" };
const SOLVER_SUBJECTS = {
  newton: "Newton’s method",
  "interior-point": "The interior-point method",
};

/** The solver that the method chose; null if it is not known, or is the method itself. */
function solverOf({ solver, method }) {
  return solver && solver !== method ? (SOLVER_TITLES[solver] ?? solver) : null;
}

function gaveUpOf({ solver, iterations, reason }) {
  const what = iterations ? `gave up after ${counted(iterations, "iteration")}` : "was not used";
  return `${SOLVER_SUBJECTS[solver] ?? solverOf({ solver })} ${what}: ${reason}.`;
}

/** A run has reached its reference if e(k), or x's relative error, is at most this. */
const NEAR = 0.01;

/** How far a run that ended by itself is from the problem's reference: {near, warning}. */
function referenceCheckOf(run) {
  if (run.live || !["converged", "completed"].includes(run.status)) return {};
  const { x = [], reference = [] } = run;
  const residual = residualOf(run).findLast((value) => !Number.isNaN(value));
  const size = Math.max(0, ...reference.map(Math.abs));
  const error = Math.max(...x.map((value, i) => Math.abs(value - (reference[i] ?? reference[0]))));
  if (residual <= NEAR || error <= NEAR * size) return { near: true };
  if (residual != null && figureOf(run, "distance")[0] !== 0)
    return { warning: `The run ends far from the reference: e(k) began at 1 and ends at ${number(residual, 2)}.` };
  const far = error > NEAR * (size || 1);
  return far ? { warning: `x differs from the reference by up to ${number(error, 2)}.` } : {};
}

function toneOf(run) {
  const { status, warning, warnings, inference, agents } = run;
  if (status === "running") return "busy";
  const check = referenceCheckOf(run);
  if (warning || check.warning || inference?.refused) return "doubtful";
  const doubts = warnings?.length || agents.some((agent) => agent.state === "absent");
  // A run of fixed length has had no test of convergence, so only a reference can vouch for it.
  if (status === "completed") return doubts ? "doubtful" : check.near ? "good" : "";
  if (status === "converged") return doubts ? "doubtful" : "good";
  return status.endsWith("-limit") || status === "interrupted" ? "doubtful" : "bad";
}

function headline(run) {
  const solver = solverOf(run);
  if (run.status === "running") {
    const held = run.waiting || run.agents.some((agent) => agent.state === "never-registered");
    const doing = run.cutOff ? "Last seen" : held ? "Waiting" : "Running";
    const iteration = solver ? `, ${solver} iteration ${grouped(run.iterations)}` : "";
    return `${doing} at round ${grouped(run.rounds)}${iteration}`;
  }
  const verdict = run.status.endsWith("-limit")
    ? `Stopped at the ${run.status.replace("-", " ")}`
    : sentence(run.status);
  const rounds = counted(run.rounds ?? 0, "round");
  return solver
    ? `${verdict} after ${counted(run.iterations, `${solver} iteration`)} (${rounds})`
    : `${verdict} after ${rounds}`;
}

// A result from before 0.3.0 has no list, and the explanation already names absent agents.
function warningsOf(run) {
  const all = [...(run.warnings ?? []), run.warning, referenceCheckOf(run).warning];
  return [...new Set(all)].filter((line) => line && line !== run.coverage);
}

function lossOf(model) {
  if (!model?.settings?.loss) return null;
  const penalties = ["l1", "l2"].filter((key) => Number(model.settings[key]) > 0);
  return [model.settings.loss, ...penalties.map((key) => `${key} ${model.settings[key]}`)].join(", ");
}

/** What was fitted to which columns, as [term, value] pairs. */
function modelFacts({ model }) {
  const columns = { ...model?.outcome, exposure: model?.exposure };
  return [
    ["Model", lossOf(model)],
    ...Object.entries(columns).map(([key, name]) => [key === "target" ? "Outcome" : sentence(key), name]),
    ["Positive class", model?.positive || null],
  ];
}

function verdictOf(run) {
  const tone = run.cutOff ? "" : run.waiting ? "doubtful" : toneOf(run);
  const explanation = run.waiting || run.explanation;
  const present = run.agents.filter((agent) => agent.state !== "absent").length;
  const share = present < run.agents.length ? `${grouped(present)} of ` : "";
  const objective = run.objective ?? run.iterate?.objective;
  const facts = pairs("facts", [
    ["Objective", number(objective, 10)],
    ["Σ fᵢ(xᵢ)", objective == null ? number(run.latest?.objective, 10) : null],
    [
      run.program?.sense === "maximise" ? "Below the maximum" : "Above the optimum",
      Number.isFinite(run.bound) ? `≤ ${significant(run.bound, 2)}` : null,
    ],
    [
      "Disagreement",
      run.program ? null : significant(run.disagreement ?? run.latest?.disagreement, 2),
    ],
    ["Primal residual", number(run.iterate?.primal_residual, 2)],
    ["Dual residual", number(run.iterate?.dual_residual, 2)],
    ["Relative gap", number(run.iterate?.gap ?? run.latest?.gap, 2)],
    ["Violation", run.violation ? significant(run.violation, 2) : null],
    ["Δ", number(run.suboptimality?.delta, 4)],
    ["Nε", number(run.suboptimality?.n_epsilon, 4)],
    ...modelFacts(run),
    ["Method", run.method],
    ["Solver", solverOf(run)],
    ["Agents", share + grouped(run.agents.length)],
    ["Exchanges", grouped(run.exchanges)],
    ["Time", duration(run.seconds?.total)],
    ["Round limit", run.live ? grouped(run.parameters.max_rounds) : null],
    ["ε overruns", run.epsilon?.overruns ? grouped(run.epsilon.overruns) : null],
  ]);
  return el(
    `div.card.verdict.${tone}`,
    el("h1.toned", headline(run)),
    explanation && el("p", explanation),
    (run.gave_up ?? []).map((other) => el("p.muted", gaveUpOf(other))),
    warningLines(warningsOf(run)),
    run.inference?.refused && el("p.toned", `No standard errors: ${run.inference.refused}.`),
    facts,
  );
}

function comparisonOf(runs, theme) {
  const columns = [
    {
      title: "Run",
      style: "left",
      cell: (run, i) => [colourKey(colourOf(i, theme)), nameOf(run.label)],
    },
    {
      title: "Verdict",
      style: "left",
      cell: (run) =>
        el(
          `span.toned.${toneOf(run)}`,
          sentence(run.status),
          run.warning
            ? ", but the agents disagree"
            : referenceCheckOf(run).warning && ", but far from the reference",
        ),
    },
    { title: "Method", style: "left", cell: (run) => run.method },
    { title: "Solver", style: "left", cell: solverOf },
    { title: "Step", style: "left", cell: (run) => scheduleOf(run.parameters?.step) },
    {
      title: "x",
      cell: (run) => (run.dimension === 1 ? significant(run.x?.[0], run.digits[0]) : null),
    },
    { title: "Objective", cell: (run) => number(run.objective, 10) },
    {
      title: "Last e(k)",
      cell: (run) => (run.curves ? null : number(residualOf(run).at(-1), 2)),
    },
    { title: "Violation", cell: (run) => (run.violation ? significant(run.violation, 2) : null) },
    { title: "Rounds", cell: (run) => grouped(run.rounds) },
    { title: "Exchanges", cell: (run) => grouped(run.exchanges) },
    { title: "Time", cell: (run) => duration(run.seconds?.total) },
  ];
  return el(
    "div.card.scrolls",
    el("h1", `${runs.length} runs compared`),
    table(columns, runs),
    runs.map((run) => run.coverage && el("p.toned.doubtful", `${run.label}: ${run.coverage}`)),
  );
}

function scheduleOf(schedule) {
  if (schedule?.scale == null) return null;
  const { scale, power } = schedule;
  return (
    number(scale, 6) + (power === 0 ? "" : "/(k+1)" + (power === 1 ? "" : `^${number(power, 6)}`))
  );
}

function answerOf(run) {
  if (!run.x?.length) return "";
  const marked = new Set(run.program?.not_unique?.variables);
  const entries = run.x.map((value, i) => {
    const name = String(run.variables?.[i] ?? i + 1);
    const reference = run.reference?.length
      ? el("span.muted", ` (reference ${number(run.reference[i], 7)})`)
      : null;
    const digits = run.program?.variable_digits?.[i] ?? run.digits[i];
    return [
      nameOf(name === String(i + 1) ? `x[${name}]` : name),
      [markedValue(value, digits, marked.has(name)) ?? "not finite", reference],
    ];
  });
  const title =
    {
      converged: run.program ? "Shared variables" : "Answer",
      completed: "x after the last round",
    }[run.status] ?? "Last x, not an answer";
  const cut = run.dimension > entries.length;
  const note =
    cut &&
    `The first ${grouped(entries.length)} of ${grouped(run.dimension)} variables; result.json has all.`;
  return valuesCard("answer", title, note, entries);
}

function valuesCard(id, title, note, entries) {
  const rest = entries.slice(VALUES_SHOWN);
  const card = el(
    entries.length <= 3 ? "div.card.beside" : "div.card.below",
    el("div.heading", el("h2", title), el("span.muted", note)),
    pairs("values", entries.slice(0, VALUES_SHOWN)),
    rest.length > 0 &&
      el("details", el("summary", `${grouped(rest.length)} more`), pairs("values", rest)),
  );
  card.id = id;
  return card;
}

/** A titled table of the events that the runs list under a key; nothing if there are none. */
function eventsOf(runs, key, title, columns) {
  const rows = runs.flatMap((run) => (run[key] ?? []).map((event) => ({ ...event, run })));
  const label = {
    title: "Run",
    style: "left",
    cell: (row) => (runs.length > 1 ? nameOf(row.run.label) : null),
  };
  const card = () => el("div.card.scrolls", table([label, ...columns], rows));
  return rows.length === 0 ? [] : [el("div.heading", el("h2", title)), card()];
}

function changesOf(runs) {
  return eventsOf(runs, "changes", "Changes of the graph", [
    { title: "After round", style: "left", cell: (row) => grouped(row.round) },
    { title: "Change", style: "left", cell: (row) => sentence(row.kind) },
    { title: "Agents", style: "widest", cell: (row) => row.agents.join(", ") },
  ]);
}

function recoveriesOf(runs) {
  return eventsOf(runs, "recoveries", "Recoveries", [
    { title: "At", style: "left", cell: (row) => duration(row.seconds) },
    {
      title: "Rounds",
      style: "left",
      cell: (row) => `from ${grouped(row.from)} back to ${grouped(row.to)}`,
    },
    { title: "Cause", style: "widest", cell: (row) => row.cause },
  ]);
}

function provenanceOf(run) {
  if (!run.provenance) return "";
  const { step, epsilon, links, max_rounds: _, ...others } = run.parameters ?? {};
  const settings = {
    method: run.method,
    step: scheduleOf(step),
    ε: scheduleOf(epsilon),
    ...others,
    ...links,
  };
  const listed = Object.entries(settings)
    .filter(([, value]) => value != null)
    .map((setting) => setting.join(" "));
  const { program, jvm, inputs } = run.provenance;
  return el(
    "details",
    el("summary", `What made ${run.label}`),
    el("p", listed.join(", ")),
    el("p", [program, jvm].filter(Boolean).join(" on ")),
    Object.entries(inputs ?? {}).map(([file, hash]) => el("p", `${file}: SHA-256 ${hash}`)),
  );
}
