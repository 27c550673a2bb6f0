// What the page shows of a programme: the prices, and the interior-point method's iterations.

/** A value of a programme. With no digits, it cannot be told from 0. */
function markedValue(value, digits, notUnique) {
  const text = digits === 0 ? "0" : significant(value, digits);
  return notUnique ? el("span", el("span.muted", "not unique "), text) : text;
}

/** The warnings of a verdict. Those on tiny numbers, one for each file, are folded into one line. */
function warningLines(warnings) {
  const sentence = "tiny numbers are taken as the rounding of 0, which may decide the answer";
  const tiny = warnings.filter((warning) => warning.includes(sentence));
  const others = warnings.filter((warning) => !tiny.includes(warning));
  const summary = el("summary.toned", `Warning: in ${counted(tiny.length, "file")}, ${sentence}`);
  const places = tiny.map((warning) => el("p.muted", warning.replace(`: ${sentence}`, "")));
  return [
    ...others.map((warning) => el("p.toned", `Warning: ${warning}`)),
    tiny.length > 0 && el("details", summary, places),
  ];
}

/** The organiser's values as on a party's page; null if they are few, or form no series to draw. */
function profilesOf({ id, title, note, kinds }, { names, values, digits, marked }, theme) {
  if (names.length <= ROWS_UNFOLDED) return null;
  const notUnique = new Set(marked);
  const signed = names.map((name, i) => (notUnique.has(name) ? -(digits[i] || 1) : digits[i]));
  const section = new PartySection(
    { title, note, kinds, drawn: true, folded: true, rest: "The table has the values of" },
    { columns: { [Object.keys(kinds)[0]]: { names, values, digits: signed } } },
  );
  section.show(/./, theme);
  Object.assign(section.element, { id, className: "below" });
  return section.charts.length > 0 ? section.element : null;
}

function flowsOf({ program, status, variables, x, dimension }, theme) {
  if (status !== "converged" || !program?.variable_digits || x?.length !== dimension) return null;
  const note = "A series of zeros is not drawn.";
  const spec = { id: "answer", title: "Shared variables", note, kinds: { shared: "Value" } };
  const marked = program.not_unique?.variables;
  return profilesOf(spec, { names: variables ?? [], values: x, digits: program.variable_digits, marked }, theme);
}

function pricesOf({ program }, theme) {
  if (!program?.prices) return "";
  const marked = new Set(program.not_unique?.prices);
  const entries = program.prices.map((price, i) => [
    nameOf(program.rows[i]),
    markedValue(price, program.price_digits[i], marked.has(program.rows[i])),
  ]);
  const note = "The change of the objective for a unit of the row’s right side.";
  const spec = { id: "prices", title: "Prices of the coupled rows", note, kinds: { price: "Price" } };
  const column = { names: program.rows, values: program.prices, digits: program.price_digits, marked };
  return profilesOf(spec, column, theme) ?? valuesCard(spec.id, spec.title, note, entries);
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
