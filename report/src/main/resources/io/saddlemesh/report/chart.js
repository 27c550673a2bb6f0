// A line chart: drag to zoom, hover to read a value, and click the legend to hide a line.

/** A finger scrolls the page, so the style shows this only where there is a mouse. */
const zoomHint = () => el("span.mouse", " Drag across a line chart to zoom.");

class Chart extends Figure {
  hidden = new Set();

  show(spec) {
    const lines = spec.series.filter((series) => !series.edge).map(lineEntry);
    const legend = [
      ...(lines.length > 1 || spec.named ? lines : []),
      ...(spec.keys ?? []).map(lineEntry),
    ];
    const zoomAlone = (window) => {
      this.window = window;
      this.show(spec);
    };
    this.frame = frameOf({ ...spec, x: { ...spec.x, window: this.window ?? spec.x.window } });
    super.show({ onZoom: zoomAlone, ...spec, legend });
  }

  draw(width, height) {
    const { spec, frame, hidden } = this;
    const shape = JSON.stringify([
      width,
      spec.theme.scheme,
      spec.x.label,
      spec.y.label,
      frame.x.kind,
      frame.y.kind,
      [...hidden],
      spec.series.map((series) => series.label),
    ]);
    if (shape === this.shape) {
      this.plot.setData(frame.data);
      return;
    }
    this.shape = shape;
    this.plot?.destroy();
    const options = plotOptions(() => this.frame, { width, height, theme: spec.theme, hidden });
    this.plot = new uPlot(this.interactive(options), frame.data, this.area);
  }

  interactive(options) {
    const cursor = {
      y: false,
      points: { show: false },
      focus: { prox: 24 },
      drag: { x: true, y: false, setScale: false },
      bind: { dblclick: () => () => this.spec.onZoom(null) },
    };
    const hooks = {
      ...options.hooks,
      setCursor: [(plot) => (this.tip.textContent = this.readOut(plot))],
      setSelect: [(plot) => this.zoomTo(plot)],
    };
    return { ...options, cursor, hooks, focus: { alpha: 0.35 } };
  }

  zoomTo(plot) {
    const { left, width } = plot.select;
    const places = [left, left + width].map((pixel) => plot.posToVal(pixel, "x"));
    plot.setSelect({ width: 0, height: 0 }, false);
    if (width > 4 && places[1] - places[0] > 1e-6) this.spec.onZoom(places.map(this.frame.x.from));
  }

  /** The value of the line nearest to the pointer. */
  readOut(plot) {
    const { idx, top } = plot.cursor;
    if (idx == null) return "";
    const { x, y, data } = this.frame;
    const [nearest] = this.spec.series
      .map((series, i) => ({ series, value: data[i + 1][idx] }))
      .filter(({ series, value }) => value != null && !this.hidden.has(series.label))
      .map((line) => ({ ...line, distance: Math.abs(plot.valToPos(line.value, "y") - top) }))
      .sort((a, b) => a.distance - b.distance);
    if (!nearest) return "";
    const place = x.from(data[0][idx]);
    const at = this.spec.x.whole ? grouped(place) : (this.spec.x.format ?? duration)(place);
    return `${nearest.series.label}: ${number(y.from(nearest.value), 6)} at ${at}`;
  }

  legendItem(entry) {
    if (!this.spec.series.some((series) => series.label === entry.label))
      return super.legendItem(entry);
    const button = super.legendItem(entry, "button");
    const mark = () => button.setAttribute("aria-pressed", !this.hidden.has(entry.label));
    button.onclick = () => {
      if (!this.hidden.delete(entry.label)) this.hidden.add(entry.label);
      mark();
      this.redraw();
    };
    mark();
    return button;
  }

  paint(context, width, theme, height) {
    paintPlot(context, this.frame, { width, height, theme, hidden: this.hidden });
  }
}
