// Keeps the reader's choices and puts the runs on the page.

class Page {
  runs = [];
  figures = new Map();
  window = null;

  constructor() {
    const dark = matchMedia("(prefers-color-scheme: dark)");
    this.setTheme(dark.matches ? DARK : LIGHT);
    dark.onchange = () => this.setTheme(dark.matches ? DARK : LIGHT);
    byId("theme").onclick = () => this.setTheme(this.theme === DARK ? LIGHT : DARK);
    byId("variable").onchange = () => this.showFigures();
    byId("against").onchange =
      byId("log").onchange =
      byId("unzoom").onclick =
        () => this.zoom(null);
    byId("agent-filter").oninput = () => showAgents(this.runs[0], this.theme);
  }

  setTheme(theme) {
    applyTheme((this.theme = theme));
    if (this.runs.length > 0) this.show(this.runs);
  }

  zoom(window) {
    this.window = window;
    byId("unzoom").hidden = window == null;
    this.showFigures();
  }

  show(runs) {
    // The steps of pd and npd decay as a power of k, so their story is spread over the decades.
    if (this.runs.length === 0) byId("log").checked = runs.some((run) => run.method !== "prox");
    this.runs = runs;
    const [run] = runs;
    const single = runs.length === 1;
    const labels = runs.map((each) => each.label).join(", ");
    document.title = `${single ? `${sentence(run.status)}: ` : ""}${labels} · Saddlemesh`;
    byId("label").textContent = labels;
    const answer = () => (hasStandardErrors(run) ? inferenceOf(run, this.theme) : [flowsOf(run, this.theme) ?? answerOf(run)]);
    const summary = () =>
      run.analyses ? studyOf(run, this.theme) : [verdictOf(run), partiesOf(run), ...answer(), pricesOf(run, this.theme)];
    byId("summary").replaceChildren(...(single ? summary() : [comparisonOf(runs, this.theme)]));
    if (single && run.analyses) foldCharts();
    byId("recoveries").replaceChildren(...changesOf(runs), ...recoveriesOf(runs));
    byId("provenance").replaceChildren(...runs.map(provenanceOf));
    byId("figures").classList.toggle("paired", !single);
    if (single) showAgents(run, this.theme);
    this.showControls();
    this.showFigures();
  }

  showControls() {
    const select = byId("variable");
    const names = [...new Set(this.runs.flatMap((run) => run.trace.variables))];
    if (names.length > select.length) {
      const opening = select.length === 0;
      const options = distinctLabels(names, 36).map((label, i) => new Option(label, names[i]));
      select.append(...options.slice(select.length));
      // A penalty may hold the first variables at zero, which leaves nothing to see.
      const moved = Array.from(this.runs[0].x ?? []).findIndex((value) => value);
      if (opening && moved > 0 && moved < names.length) select.selectedIndex = moved;
    }
    select.parentElement.hidden = names.length < 2;
    byId("against").parentElement.hidden = this.runs[0].live === true;
    const plotted = this.runs.some((run) => figureOf(run, "round").length > 1);
    byId("hint").replaceChildren(
      plotted ? sentences(this.hint(names.length), thinningOf(this.runs)) : "There are no rounds to plot.",
      plotted ? zoomHint() : "",
    );
  }

  hint(variables) {
    const dimension = Math.max(...this.runs.map((run) => run.trace.dimension));
    if (this.runs.every((run) => run.program && run.dimension === 0)) return "";
    if (dimension === 0)
      return "The trace holds no x and v (trace: {vectors: false}, or too many variables).";
    const cut = `The first ${variables} of ${grouped(dimension)} variables can be plotted.`;
    return dimension > variables && cut;
  }

  showFigures() {
    const { runs, theme } = this;
    const view = {
      variable: byId("variable").value,
      against: byId("against").value,
      log: byId("log").checked,
      window: this.window,
      onZoom: (window) => this.zoom(window),
    };
    const network = runs.length === 1 ? [networkOf(runs[0])] : [];
    const specs = [...network, ...chartsOf(runs, view)];
    for (const { id, kind = Chart } of specs) {
      if (!this.figures.has(id)) this.figures.set(id, new kind(id));
    }
    const elements = specs.map((spec) => this.figures.get(spec.id).element);
    const shown = byId("figures").children;
    if (elements.length !== shown.length || elements.some((element, i) => element !== shown[i])) {
      byId("figures").replaceChildren(...elements);
    }
    for (const spec of specs) this.figures.get(spec.id).show({ ...spec, theme });
  }
}
