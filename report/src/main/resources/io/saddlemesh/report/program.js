// What the page shows of a programme: the prices, and the interior-point method's iterations.

/** A value of a programme. With no digits, it cannot be told from 0. */
function markedValue(value, digits, notUnique) {
  const text = digits === 0 ? "0" : significant(value, digits);
  return notUnique ? el("span", el("span.muted", "not unique "), text) : text;
}

function pricesOf({ program }) {
  if (!program?.prices) return "";
  const marked = new Set(program.not_unique?.prices);
  const entries = program.prices.map((price, i) => [
    nameOf(program.rows[i]),
    markedValue(price, program.price_digits[i], marked.has(program.rows[i])),
  ]);
  const note = "The change of the objective for a unit of the row’s right side.";
  return valuesCard("prices", "Prices of the coupled rows", note, entries);
}

/**
 * Names the parties, with links to their own pages if the run's folder has them. Without an optimum
 * it adds what else the organiser knows: the coupled rows and its own input files.
 */
function partiesOf({ program, status, agents, provenance, party_pages: pages = {} }) {
  const unsolvable = status === "infeasible" || status === "unbounded";
  if (!program && !unsolvable) return "";
  const names = agents.map(({ name }) =>
    Object.hasOwn(pages, name)
      ? Object.assign(el("a.name", name), { href: pages[name].map(encodeURIComponent).join("/") })
      : nameOf(name),
  );
  const own = unsolvable ? "the rows, bounds or variables of its own that are part of the cause" : "its cost, variables and prices";
  const elsewhere = Object.keys(pages).length === 0 && "It is agents/NAME.html in its agent’s output folder.";
  const files = Object.keys(provenance?.inputs ?? {}).filter((input) => !input.startsWith("agent "));
  const list = (title, items = []) =>
    unsolvable && items.length > 0 && el("p", `${title}: ${items.join(", ")}.`);
  return el(
    "div.card.below.parties",
    el("h2", "The parties"),
    el("p.links", names),
    program && el("p.muted", sentences(`Each party’s own page has ${own}.`, elsewhere)),
    list("Coupled rows", program?.rows),
    list("Input files", files),
  );
}

function iterationCharts(runs) {
  const overlay = runs.length > 1;
  const lines = (keys) =>
    runs.flatMap((run, i) => {
      const iterations = run.program?.iterations ?? [];
      return keys.map(([key, label], k) => ({
        ...styleOfSeries(overlay ? i : k),
        ...(overlay && k > 0 ? { dash: DASHED } : {}),
        label: overlay ? `${run.label}, ${label}` : label,
        x: iterations.map((_, iteration) => iteration),
        y: iterations.map((iteration) => iteration[key] ?? NaN),
      }));
    });
  const x = { label: "Iteration", whole: true };
  const residuals = lines([
    ["primal", "primal"],
    ["dual", "dual"],
  ]);
  return [
    {
      id: "iteration-residuals",
      title: "Residuals by iteration",
      note: residuals.some((line) => line.y.includes(0)) ? "Where a line is missing, it was 0." : "",
      x,
      y: { label: "Largest relative residual", log: true },
      series: residuals,
    },
    {
      id: "iteration-gap",
      title: "Duality gap by iteration",
      x,
      y: { label: "Gap, in units of the objective", log: true },
      series: lines([["gap", "duality gap"]]),
    },
    {
      id: "iteration-objective",
      title: "Objective by iteration",
      x,
      y: { label: "Sum over all parties" },
      series: lines([["objective", "objective"]]),
    },
  ];
}
