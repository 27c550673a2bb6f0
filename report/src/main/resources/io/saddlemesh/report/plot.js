// Turns a chart's spec into uPlot's data and options, or paints it for an image.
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

/** `frame` gives the current frame, so that new data needs no new plot. */
function plotOptions(frame, { width, height, theme, hidden }) {
  const { series } = frame().spec;
  return {
    width,
    height,
    padding: [10, 22, 0, 0],
    pxAlign: false,
    legend: { show: false },
    scales: {
      x: { time: false, range: () => frame().range },
      y: { range: (_, low, high) => frame().y.pad(low ?? 0, high ?? 1) },
    },
    axes: [axisOptions(frame, "x", theme), axisOptions(frame, "y", theme)],
    series: [{}, ...series.map((one) => seriesOptions(one, theme, hidden))],
    bands: bandsOf(series, theme),
    hooks: { draw: [(plot) => drawMarks(plot, frame(), theme)] },
  };
}

/** Each band's fill, and the positions of its top and bottom in the frame's data. */
function bandsOf(series, theme) {
  const tops = [...series.keys()].filter((i) => series[i].edge).filter((_, n) => n % 2 === 0);
  const fill = ({ colour }) => colourOf(colour, theme) + (colour === "band" ? "66" : "33");
  return tops.map((top) => ({ series: [top + 1, top + 2], fill: fill(series[top]) }));
}

const tickSpacing = (frame, name) => (name === "y" ? 30 : frame.x.splits ? 44 : 60);

function axisOptions(frame, name, theme) {
  const widest = (labels) => Math.max(0, ...(labels ?? []).map((label) => textWidth(label ?? "")));
  const size =
    name === "x" ? () => 26 : (_, labels) => Math.max(widest(labels), 24) + 12;
  const options = {
    label: frame().spec[name].label,
    stroke: theme.text,
    font: `12px ${FONT}`,
    labelFont: `13px ${FONT}`,
    labelSize: 22,
    size,
    gap: 3,
    space: tickSpacing(frame(), name),
    grid: { stroke: theme.grid, width: 1 },
    ticks: { stroke: theme.muted, width: 1, size: 4 },
    border: { show: true, stroke: theme.muted, width: 1 },
    values: (_, ticks) => frame()[name].labels(ticks),
  };
  if (frame()[name].splits) {
    options.splits = (_, axis, low, high, step) => frame()[name].splits(low, high, step);
  }
  return options;
}

function seriesOptions(series, theme, hidden) {
  const colour = colourOf(series.colour, theme);
  return {
    show: !hidden.has(series.label),
    stroke: series.edge && series.colour !== "band" ? colour + "33" : colour,
    width: series.edge ? 0.75 : 1.5,
    dash: series.dash?.map((length) => length * devicePixelRatio),
    points: series.points
      ? { show: true, size: 7, width: 0, fill: colour }
      : { show: false, filter: lonePoints, size: 4, width: 0, fill: colour },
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

function drawMarks(plot, frame, theme) {
  const { top, height } = plot.bbox;
  const unit = devicePixelRatio;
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

/** Paints what uPlot shows on the page, since uPlot can draw only on a canvas. */
function paintPlot(context, frame, { width, height, theme, hidden }) {
  const { spec, data, range } = frame;
  const isShown = (i) => !hidden.has(spec.series[i - 1].label);
  const reaches = (all, n) => (all[n + 1] ?? all[n])[0] >= range[0] && (all[n - 1] ?? all[n])[0] <= range[1];
  const lines = data.map((values, i) =>
    data[0]
      .map((place, n) => [place, values[n]])
      .filter(([, value]) => i > 0 && isShown(i) && value !== undefined)
      .filter((_, n, all) => reaches(all, n)),
  );
  const [least, greatest] = extent(lines.map((line) => line.map(([, value]) => value)));
  const [low, high] = least <= greatest ? frame.y.pad(least, greatest) : [0, 1];
  const ticksOf = (name, from, to, length) => {
    const step = ((to - from) * 1.3 * tickSpacing(frame, name)) / length;
    const ticks = (frame[name].splits ?? linearTicks)(from, to, step);
    return frame[name].labels(ticks).map((label, i) => [ticks[i], label ?? ""]);
  };
  const [top, right, bottom] = [10, width - 22, height - 48];
  const yTicks = ticksOf("y", low, high, bottom - top);
  const left = 34 + Math.max(24, ...yTicks.map(([, label]) => textWidth(label)));
  const x = (place) => left + ((place - range[0]) / (range[1] - range[0])) * (right - left);
  const y = (value) => bottom - ((value - low) / (high - low)) * (bottom - top);
  for (const [tick, label] of yTicks) {
    strokeLine(context, [left - 4, y(tick)], [right, y(tick)], theme.grid, 1);
    write(context, label, left - 7, y(tick), { align: "right" });
  }
  for (const [tick, label] of ticksOf("x", ...range, right - left)) {
    strokeLine(context, [x(tick), top], [x(tick), bottom + 4], theme.grid, 1);
    write(context, label, x(tick), bottom + 14, { align: "center" });
  }
  strokeLine(context, [left, top], [left, bottom], theme.muted, 1);
  strokeLine(context, [left, bottom], [right, bottom], theme.muted, 1);
  const title = { font: "13px", align: "center" };
  write(context, spec.x.label, (left + right) / 2, bottom + 35, title);
  context.save();
  context.rotate(-Math.PI / 2);
  write(context, spec.y.label, -(top + bottom) / 2, 10, title);
  context.restore();
  context.save();
  context.beginPath();
  context.rect(left, top, right - left, bottom - top);
  context.clip();
  const placed = lines.map((line) => line.map(([a, b]) => (b == null ? null : [x(a), y(b)])));
  paintSeries(context, spec.series, placed, theme);
  for (const at of (spec.marks ?? []).map(frame.x.to).map(x))
    strokeLine(context, [at, top], [at, bottom], theme.bad, 1.5, [4, 3]);
  context.restore();
}

/** `lines` has the points of each series from position 1 on, with null where a line breaks. */
function paintSeries(context, series, lines, theme) {
  for (const band of bandsOf(series, theme)) {
    const [upper, lower] = band.series.map((i) => lines[i].filter(Boolean));
    tracePath(context, [...upper, ...lower.reverse()]);
    context.fillStyle = band.fill;
    context.fill();
  }
  series.forEach((one, i) => {
    const { stroke, width, points } = seriesOptions(one, theme, new Set());
    const pieces = [[]];
    for (const point of lines[i + 1]) point ? pieces.at(-1).push(point) : pieces.push([]);
    for (const piece of pieces) {
      if (piece.length > 1) strokePath(context, piece, stroke, width, one.dash);
      for (const point of points.show || piece.length === 1 ? piece : [])
        paintNode(context, point, points.size / 2, { tone: one.colour }, theme);
    }
  });
}
