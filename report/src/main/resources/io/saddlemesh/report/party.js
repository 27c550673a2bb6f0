// The page of one party of a programme: its cost, its series as profiles, and tables of all values.
//
// A solution has {party, status, warnings, run, objective, digits, residuals, maximises, shared,
// coupled} and its `columns` by kind, each {names, values, digits}. Negative digits mark a value as
// not unique.

const ROWS_SHOWN = 50;
const ROWS_UNFOLDED = 12;
const PROFILES_SHOWN = 12;
const LINES_IN_A_PROFILE = 10;
const SHORTEST_SERIES = 4;
/** Makes a series flat if it is constant but for rounding. */
const PROFILE_MARGIN = 1e-3;

/** A time as linopy or Pyomo writes it, or a whole number. */
const INDEX = /\d{4}[-_]\d\d[-_]\d\d(?:[T_]?\d\d(?:[:_]\d\d){1,2})?|\d+/g;

/** Each table has the kinds of its columns, of which the first is drawn. A long one may be folded. */
const PARTY_TABLES = [
  {
    title: "Conflicting bounds",
    note: "No value meets these bounds, together with any that other parties have.",
    kinds: { lower_bound: "Lower", upper_bound: "Upper" },
  },
  {
    title: "Shortfalls",
    note: "By how much each row is missed, at one point where the total is least. One shortage may be spread over several rows, so add them up.",
    kinds: { shortfall: "Shortfall" },
    ofRows: true,
    drawn: true,
  },
  {
    title: "Rows in the certificate",
    note: "A multiplier is positive on a lower limit, and negative on an upper one.",
    kinds: { row_multiplier: "Multiplier" },
    ofRows: true,
    folded: true,
  },
  { title: "Bounds in the certificate", kinds: { bound_multiplier: "Multiplier" }, folded: true },
  {
    title: "Ray",
    note: "The objective improves without limit in this direction.",
    kinds: { ray: "Rate" },
  },
  {
    title: "Variables",
    note: "A reduced cost is the change of this party’s own objective for one unit more.",
    kinds: { variable: "Value", reduced_cost: "Reduced cost" },
    drawn: true,
  },
  {
    title: "Prices",
    note: "The change of the whole objective for a unit of the row’s right side.",
    kinds: { dual: "Price" },
    ofRows: true,
    drawn: true,
  },
  { title: "Variables, not certified", kinds: { uncertified_variable: "Value" }, drawn: true },
  { title: "Prices, not certified", kinds: { uncertified_dual: "Price" }, ofRows: true },
];

/**
 * Groups names into series, each {label, family, members} with members {at, index} in natural order.
 * Of several indices in a name, the one with the most values runs along the series.
 */
function seriesOf(names) {
  const groupOf = (groups, key, fresh) => groups.get(key) ?? groups.set(key, fresh).get(key);
  const shapes = new Map();
  names.forEach((name, at) => {
    const bare = name.replace(/#\d+$/, "");
    const member = { at, indices: bare.match(INDEX) ?? [] };
    groupOf(shapes, bare.replace(INDEX, "\n"), []).push(member);
  });
  const natural = new Intl.Collator("en", { numeric: true }).compare;
  const byIndex = (a, b) => a.index - b.index || (a.index > b.index) - (a.index < b.index);
  const series = [...shapes].flatMap(([shape, members]) => {
    const counts = members[0].indices.map((_, k) => new Set(members.map((m) => m.indices[k])).size);
    const running = counts.lastIndexOf(Math.max(...counts));
    const lines = new Map();
    for (const { at, indices } of members) {
      let k = -1;
      const label = shape.replaceAll("\n", () => (++k === running ? "*" : indices[k]));
      groupOf(lines, label, []).push({ at, index: indices[running] });
    }
    let k = -1;
    const pattern = shape.replaceAll("\n", () => (counts[++k] > 1 ? "*" : members[0].indices[k]));
    const family = pattern.replace(/(.)[([].*/, "$1");
    return [...lines].map(([label, line]) => ({ label, family, members: line.sort(byIndex) }));
  });
  return series.sort((a, b) => natural(a.label, b.label));
}

/** The largest size of a series' values. */
function peakOf({ members }, { values, digits }) {
  return members.reduce((peak, { at }) => Math.max(peak, digits[at] ? Math.abs(values[at]) : 0), 0);
}

/** The chart of a family of series. If they are many, it has those with the largest values. */
function profileOf(family, all, column) {
  const peaks = new Map(all.map((line) => [line, peakOf(line, column)]));
  const largest = new Set(
    [...all].sort((a, b) => peaks.get(b) - peaks.get(a)).slice(0, LINES_IN_A_PROFILE),
  );
  const lines = all.filter((line) => largest.has(line));
  const members = lines.flatMap((line) => line.members);
  const times = members.some((m) => isNaN(m.index))
    ? [...new Set(members.map((m) => m.index))].sort()
    : [];
  const steps = new Map(times.map((time, step) => [time, step]));
  const series = lines.map((line, i) => ({
    ...styleOfSeries(i),
    label: line.label,
    x: line.members.map((m) => steps.get(m.index) ?? Number(m.index)),
    y: line.members.map((m) => (column.digits[m.at] === 0 ? 0 : column.values[m.at])),
  }));
  const marked = members.filter((m) => column.digits[m.at] < 0).length;
  const notes = [
    all.length > lines.length && `The largest ${lines.length} of ${grouped(all.length)} series.`,
    times.length > 0 && `From ${times[0]} to ${times.at(-1)}.`,
    marked > 0 && `Not unique: ${grouped(marked)} of ${counted(members.length, "value")}.`,
  ];
  const window = extent(series.map((line) => line.x));
  return {
    title: lines.length === 1 ? lines[0].label : family,
    note: notes.filter(Boolean).join(" "),
    x: { label: times.length > 0 ? "Time step" : "Index", whole: true, window },
    series,
  };
}

/** One table of a solution, below the profiles of its series, for the names that are searched for. */
class PartySection {
  element = el("section");
  charts = [];

  constructor(spec, solution) {
    this.spec = spec;
    this.columns = Object.entries(spec.kinds).map(([kind, title]) => ({
      ...solution.columns[kind],
      title,
    }));
    this.names = this.columns[0].names ?? [];
    this.joined = new Set(spec.ofRows ? solution.coupled : solution.shared);
    this.series = seriesOf(this.names);
  }

  show(search, theme) {
    const matches = ({ at }) => search.test(this.names[at]);
    const found = this.series
      .map((line) => ({ ...line, members: line.members.filter(matches) }))
      .filter((line) => line.members.length > 0);
    const rows = found.flatMap((line) => line.members.map((member) => member.at));
    const families = new Map();
    for (const line of this.spec.drawn ? found : []) {
      if (line.members.length < SHORTEST_SERIES || peakOf(line, this.columns[0]) === 0) continue;
      if (!families.has(line.family)) families.set(line.family, []);
      families.get(line.family).push(line);
    }
    const drawn = [...families].slice(0, PROFILES_SHOWN);
    const profiles = el("div.profiles");
    const others = families.size - drawn.length;
    const more = others > 0 && `${this.spec.rest ?? "Search by name for"} ${counted(others, "more profile")}.`;
    const heading = el("div.heading", el("h2", this.spec.title), el("span.muted", this.spec.note));
    this.element.replaceChildren(
      ...(rows.length ? [heading, profiles, el("p.muted", more), this.firstTable(rows)] : []),
    );
    drawn.forEach(([family, lines], i) => {
      const chart = (this.charts[i] ??= new Chart(`${Object.keys(this.spec.kinds)[0]}-${i + 1}`));
      const y = { label: this.columns[0].title, leastMargin: PROFILE_MARGIN };
      const whole = { ...profileOf(family, lines, this.columns[0]), y, id: chart.element.id, theme };
      const zoom = (window) =>
        chart.show({ ...whole, x: { ...whole.x, window: window ?? whole.x.window }, onZoom: zoom });
      profiles.append(chart.element);
      zoom(null);
    });
  }

  firstTable(rows) {
    const card = this.table(rows, ROWS_SHOWN);
    const folded = this.spec.folded && rows.length > ROWS_UNFOLDED;
    return folded ? el("details", el("summary", `Table of ${grouped(rows.length)} values`), card) : card;
  }

  table(rows, count) {
    const role = this.spec.ofRows ? "coupled" : "shared";
    const nameCell = (at) => [
      nameOf(this.names[at]),
      this.joined.has(this.names[at]) && el("span.muted", ` ${role}`),
    ];
    const columns = this.columns.map(({ title, values, digits }) => ({
      title,
      cell: (at) => markedValue(values[at], Math.abs(digits[at]), digits[at] < 0) ?? "none",
    }));
    const more = el("button", `Show more of ${grouped(rows.length)}`);
    const card = el(
      "div.card.scrolls.named",
      table([{ title: "Name", style: "left", cell: nameCell }, ...columns], rows.slice(0, count)),
      rows.length > count && more,
    );
    more.onclick = () => card.replaceWith(this.table(rows, count + 10 * ROWS_SHOWN));
    return card;
  }
}

const NO_ROW_MISSED =
  "None of your rows is missed in the search for the least shortfall. Any rows in the certificate " +
  "below only limit how far you can help the other parties.";

const missesNoRow = ({ shortfalls_known: known, columns }) => known && !columns.shortfall.names.length;

function partyVerdictOf(solution) {
  const { party, status, warnings, run, objective, digits, residuals, maximises } = solution;
  const good = status === "converged" && warnings.length === 0;
  const tone = good ? "good" : ["converged", "unsolved"].includes(status) ? "doubtful" : "bad";
  const meaning = {
    converged: "This is the party’s own part of the joint optimum.",
    infeasible: "No point meets all parties’ rows and bounds. This party’s share in the cause, if it has one, is below.",
    unbounded: "The joint objective improves without limit. This party’s share in the cause, if it has one, is below.",
    unsolved: "The run ended without a verdict. Any values below may break rows and bounds.",
  };
  return el(
    `div.card.verdict.${tone}`,
    el("h1.toned", `${party}: ${status}`),
    el("p", meaning[status]),
    missesNoRow(solution) && el("p", NO_ROW_MISSED),
    warningLines(warnings),
    pairs("facts", [
      [
        maximises ? "Own objective, maximised" : "Own cost",
        markedValue(objective, Math.abs(digits ?? 7), digits < 0),
      ],
      ["Primal residual", number(residuals?.primal, 2)],
      ["Dual residual", number(residuals?.dual, 2)],
      ["Duality gap", number(residuals?.gap, 2)],
      ["Run", run.id],
      ["Written", run.time],
    ]),
  );
}

function showParty(solution) {
  document.title = `${solution.party}: ${solution.status} · Saddlemesh`;
  byId("label").textContent = solution.party;
  const sections = PARTY_TABLES.map((spec) => new PartySection(spec, solution));
  const placeholder = "Find names, as in flow(*)";
  const search = Object.assign(el("input"), { type: "search", size: 28, placeholder });
  search.setAttribute("aria-label", "Find names");
  const hint = el("span.muted", "A series of zeros is not drawn.", zoomHint());
  byId("controls").replaceChildren(search, hint);
  byId("controls").hidden = sections.every((section) => section.names.length === 0);
  byId("controls").after(...sections.map((section) => section.element));
  byId("summary").append(partyVerdictOf(solution));
  let theme = matchMedia("(prefers-color-scheme: dark)").matches ? DARK : LIGHT;
  const show = () => {
    const quoted = search.value.trim().replace(/[^\w*]/g, "\\$&");
    const pattern = new RegExp(quoted.replace(/\*+/g, ".*"), "i");
    applyTheme(theme);
    sections.forEach((section) => section.show(pattern, theme));
  };
  byId("theme").onclick = () => {
    theme = theme === DARK ? LIGHT : DARK;
    show();
  };
  let typing;
  search.oninput = () => {
    clearTimeout(typing);
    typing = setTimeout(show, 200);
  };
  show();
}
