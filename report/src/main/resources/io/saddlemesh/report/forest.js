// The forest plot: each coefficient's 95% interval, as a ratio on a logarithmic axis if it has one.

const FOREST = { mostRows: 60, row: 24, axis: 44, gap: 16, longestName: 36, tickSpacing: 80 };

/** Cuts a long name in the middle, since a level or a spline's column stands at its end. */
function withBothEnds(name, most) {
  const letters = [...name];
  if (letters.length <= most) return name;
  return shortened(name, most / 2) + letters.slice(-most / 2).join("");
}

/** The spec of the plot, from the rows of the table; null if there are only intercepts. */
function forestOf(inference, rows) {
  const log = Boolean(inference.ratio);
  const slopes = rows.filter((row) => !row.isIntercept);
  const shown = slopes.slice(0, FOREST.mostRows).map((row) => ({
    name: withBothEnds(row.name, FOREST.longestName),
    // The logarithms come from the estimates, since a ratio may overflow.
    places: [row.lower, row.estimate, row.upper].map((value) => value / (log ? Math.LN10 : 1)),
    text: log ? `${row.ratio} (${row.ratioInterval})` : `${row.estimateText} (${row.interval})`,
  }));
  if (shown.length === 0) return null;
  const cut = slopes.length > shown.length ? ` The first ${shown.length} are shown.` : "";
  return {
    id: "forest",
    title: `${sentence(inference.ratio || "coefficient")}s with 95% intervals`,
    note: `Each is for one unit of its column, or against the baseline.${cut}`,
    legend: [],
    axis: sentence(inference.ratio || "coefficient"),
    log,
    rows: shown,
  };
}

class ForestPlot extends PaintedFigure {
  imageHeight() {
    return this.spec.rows.length * FOREST.row + FOREST.axis;
  }

  paint(context, width, theme) {
    const { rows } = this.spec;
    const widest = (key) => Math.max(...rows.map((row) => textWidth(row[key]))) + FOREST.gap;
    const left = Math.min(widest("name"), width / 2);
    // On a narrow page the figures give way to the plot; the table has them too.
    const withText = width - left - widest("text") > 2 * FOREST.tickSpacing;
    const right = width - (withText ? widest("text") : FOREST.gap);
    const [least, greatest] = extent([[0], ...rows.map((row) => row.places)]);
    const margin = 0.04 * (greatest - least) || 1;
    const [low, high] = [least - margin, greatest + margin];
    const at = (place) => left + ((place - low) / (high - low)) * (right - left);
    this.paintAxis(context, low, high, at, theme);
    rows.forEach(({ name, places, text }, i) => {
      const y = (i + 0.5) * FOREST.row;
      const [lower, estimate, upper] = places.map(at);
      write(context, name, 0, y, { colour: theme.text });
      if (withText) write(context, text, width, y, { align: "right", colour: theme.text });
      strokeLine(context, [lower, y], [upper, y], theme.busy, 2);
      context.fillStyle = theme.busy;
      context.fillRect(estimate - 4, y - 4, 8, 8);
    });
  }

  paintAxis(context, low, high, at, theme) {
    const { rows, log, axis } = this.spec;
    const bottom = rows.length * FOREST.row;
    const rough = ((high - low) * FOREST.tickSpacing) / (at(high) - at(low));
    const decade = 10 ** Math.floor(Math.log10(rough));
    const step = decade * [1, 2, 5, 10].find((share) => share * decade >= rough);
    const style = { align: "center", colour: theme.muted };
    let free = -Infinity;
    for (const tick of log ? logTicks(low, high, rough) : multiples(step, low, high)) {
      const label = minus(number(log ? 10 ** tick : tick, 7) ?? powerOfTen(tick));
      const half = textWidth(label) / 2 + 3;
      strokeLine(context, [at(tick), 0], [at(tick), bottom + 4], theme.grid, 1);
      if (at(tick) - half > free) {
        write(context, label, at(tick), bottom + 14, style);
        free = at(tick) + half;
      }
    }
    strokeLine(context, [at(low), bottom], [at(high), bottom], theme.band, 1);
    strokeLine(context, [at(0), 0], [at(0), bottom], theme.muted, 1, [4, 3]);
    write(context, axis, (at(low) + at(high)) / 2, bottom + 34, style);
  }
}
