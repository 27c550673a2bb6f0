// Reads a run's data: its packed trace, and where its rounds lie in exchanges and in time.

/** Base64 of big-endian floats, 4 or 8 bytes each. */
function unpack(base64, size) {
  const text = atob(base64);
  const bytes = new Uint8Array(text.length).map((_, i) => text.charCodeAt(i));
  const view = new DataView(bytes.buffer);
  const read = size === 8 ? (i) => view.getFloat64(8 * i) : (i) => view.getFloat32(4 * i);
  return Array.from({ length: bytes.length / size }, (_, i) => read(i));
}

/** One of the network's figures at each plotted round. */
function figureOf(run, name) {
  return unpack(run.trace.figures[name], 8);
}

/** The lines of "x" or "v" for a variable, each a value per plotted round; null if not traced. */
function linesOf(run, vector, variable) {
  const packed = run.trace.vectors[run.trace.variables.indexOf(variable)];
  if (!packed) return null;
  const values = unpack(packed, 4);
  const count = run.trace.lines;
  const first = vector === "x" ? 0 : count;
  const length = values.length / (2 * count);
  return Array.from({ length: count }, (_, line) =>
    Array.from({ length }, (_, i) => values[2 * count * i + first + line]),
  );
}

/** The paper's e(k): the distance from the reference, relative to that at the start. */
function residualOf(run) {
  if (run.curves) return curveAt(run, "residual", figureOf(run, "round"));
  const distances = figureOf(run, "distance");
  return distances.map((distance) => distance / (distances[0] || 1));
}

/** Where some rounds lie in "rounds", "exchanges", "seconds" or a cost of a comparison. */
function positionsOf(run, against, rounds) {
  if (against === "rounds") return rounds;
  if (against === "bytes" || against === "oracle_calls") return curveAt(run, against, rounds);
  if (against === "exchanges")
    return rounds.map((round) => (round * run.exchanges) / (run.rounds || 1));
  return interpolate(run.timeline ?? [], rounds);
}

/** Linear between [x, y] points that ascend in x, at ascending places; NaN beyond the last. */
function interpolate(points, places) {
  let next = 0;
  return places.map((place) => {
    while (next < points.length && points[next][0] < place) next++;
    if (next === points.length) return NaN;
    const [x1, y1] = points[next];
    const [x0, y0] = points[Math.max(next - 1, 0)];
    return x1 === x0 ? y1 : y0 + ((y1 - y0) * (place - x0)) / (x1 - x0);
  });
}

/** The least and greatest finite value of some lists; [Infinity, -Infinity] if there is none. */
function extent(lists) {
  let [least, greatest] = [Infinity, -Infinity];
  for (const value of lists.flat().filter(Number.isFinite)) {
    [least, greatest] = [Math.min(least, value), Math.max(greatest, value)];
  }
  return [least, greatest];
}
