// Turns a chart's spec into uPlot's data and options.
//
// The spec has x and y, each {label, log, whole}, and x may have a window [from, to] and a format
// for the read-out. Its series are {label, colour, dash, points, x, y}; each pair with `edge` set is
// the top and bottom of a band. Its marks are places on the x axis.

/** The scales, the range of x, and all series on one list of x values. */
function frameOf(spec) {
  const x = scaleFor(
    spec.x,
    spec.series.map((series) => series.x),
  );
  const y = scaleFor(
    spec.y,
    spec.series.map((series) => series.y),
  );
  const tables = spec.series.map((series) => {
    const places = series.x.map(x.to);
    const placed = (_, i) => places[i] != null;
    return [places.filter(placed), series.y.map(y.to).filter(placed)];
  });
  const data = uPlot.join(tables);
  const [from, to] =
    spec.x.window?.map(x.to) ?? extent([data[0], [0, ...(spec.marks ?? [])].map(x.to)]);
  return { spec, x, y, data, range: to > from ? [from, to] : [0, 1] };
}

/** `frame` gives the current frame, so that new data needs no new plot. All sizes are times `zoom`. */
function plotOptions(frame, { width, height, theme, zoom, hidden }) {
  const { series } = frame().spec;
  const tops = [...series.keys()].filter((i) => series[i].edge).filter((_, n) => n % 2 === 0);
  const fill = ({ colour }) => colourOf(colour, theme) + (colour === "band" ? "66" : "33");
  return {
    width: width * zoom,
    height: height * zoom,
    padding: [10 * zoom, 22 * zoom, 0, 0],
    pxAlign: false,
    legend: { show: false },
    scales: {
      x: { time: false, range: () => frame().range },
      y: { range: (_, low, high) => frame().y.pad(low ?? 0, high ?? 1) },
    },
    axes: [axisOptions(frame, "x", theme, zoom), axisOptions(frame, "y", theme, zoom)],
    series: [{}, ...series.map((one) => seriesOptions(one, theme, zoom, hidden))],
    bands: tops.map((top) => ({ series: [top + 1, top + 2], fill: fill(series[top]) })),
    hooks: { draw: [(plot) => drawMarks(plot, frame(), theme, zoom)] },
  };
}

function axisOptions(frame, name, theme, zoom) {
  const widest = (labels) => Math.max(0, ...(labels ?? []).map((label) => textWidth(label ?? "")));
  const size =
    name === "x" ? () => 26 * zoom : (_, labels) => (Math.max(widest(labels), 24) + 12) * zoom;
  const options = {
    label: frame().spec[name].label,
    stroke: theme.text,
    font: `${12 * zoom}px ${FONT}`,
    labelFont: `${13 * zoom}px ${FONT}`,
    labelSize: 22 * zoom,
    size,
    gap: 3 * zoom,
    space: (name === "y" ? 30 : frame().x.splits ? 44 : 60) * zoom,
    grid: { stroke: theme.grid, width: zoom },
    ticks: { stroke: theme.muted, width: zoom, size: 4 * zoom },
    border: { show: true, stroke: theme.muted, width: zoom },
    values: (_, ticks) => frame()[name].labels(ticks),
  };
  if (frame()[name].splits) {
    options.splits = (_, axis, low, high, step) => frame()[name].splits(low, high, step);
  }
  return options;
}

function seriesOptions(series, theme, zoom, hidden) {
  const colour = colourOf(series.colour, theme);
  return {
    show: !hidden.has(series.label),
    stroke: series.edge && series.colour !== "band" ? colour + "33" : colour,
    width: (series.edge ? 0.75 : 1.5) * zoom,
    dash: series.dash?.map((length) => length * zoom * devicePixelRatio),
    points: series.points
      ? { show: true, size: 7 * zoom, width: 0, fill: colour }
      : { show: false, filter: lonePoints, size: 4 * zoom, width: 0, fill: colour },
  };
}

/** The points that no line reaches, and that would otherwise be invisible. */
function lonePoints(plot, series) {
  const values = plot.data[series];
  const own = [...values.keys()].filter((i) => values[i] !== undefined);
  const lone = own.filter(
    (i, n) => values[i] != null && values[own[n - 1]] == null && values[own[n + 1]] == null,
  );
  return lone.length > 0 ? lone : null;
}

function drawMarks(plot, frame, theme, zoom) {
  const { top, height } = plot.bbox;
  const unit = zoom * devicePixelRatio;
  plot.ctx.save();
  for (const mark of frame.spec.marks ?? []) {
    const at = plot.valToPos(frame.x.to(mark), "x", true);
    strokeLine(plot.ctx, [at, top], [at, top + height], theme.bad, 1.5 * unit, [
      4 * unit,
      3 * unit,
    ]);
  }
  plot.ctx.restore();
}
