// The forest plot: each coefficient's 95% interval, as a ratio on a logarithmic axis if it has one.

const FOREST = { mostRows: 60, row: 24, axis: 44, gap: 16, tickSpacing: 80 };

/** The spec of the plot, from a fit and the rows of its table; null if there are only intercepts. */
function forestOf({ inference, dimension }, rows) {
  const log = Boolean(inference.ratio);
  const slopes = rows.filter((row) => !row.isIntercept);
  const shown = slopes.slice(0, FOREST.mostRows).map((row) => ({
    name: row.name,
    // The logarithms come from the estimates, since a ratio may overflow.
    places: [row.lower, row.estimate, row.upper].map((value) => value / (log ? Math.LN10 : 1)),
    text: log ? `${row.ratio} (${row.ratioInterval})` : `${row.estimateText} (${row.interval})`,
  }));
  if (shown.length === 0) return null;
  const all = Math.max(dimension ?? 0, rows.length) - inference.intercepts.length;
  const note = sentences(
    "Each is for one unit of its column, or against the baseline.",
    inference.intercepts.length > 0 && "Intercepts are left out.",
    all > shown.length && `Only the first ${shown.length} of ${grouped(all)} are shown.`,
  );
  return {
    id: "forest",
    title: `${sentence(inference.ratio || "coefficient")}s with 95% intervals`,
    note,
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
    const widest = (texts) => Math.max(...texts.map((text) => textWidth(text))) + FOREST.gap;
    const names = fittedLabels(
      rows.map((row) => row.name),
      width / 2 - FOREST.gap,
    );
    const [left, figures] = [names, rows.map((row) => row.text)].map(widest);
    // On a narrow page the figures give way to the plot; the table has them too.
    const withText = width - left - figures > 1.5 * FOREST.tickSpacing;
    const right = width - (withText ? figures : FOREST.gap);
    const [least, greatest] = extent([[0], ...rows.map((row) => row.places)]);
    const margin = 0.04 * (greatest - least) || 1;
    const [low, high] = [least - margin, greatest + margin];
    const at = (place) => left + ((place - low) / (high - low)) * (right - left);
    this.paintAxis(context, low, high, at, theme);
    rows.forEach(({ places, text }, i) => {
      const y = (i + 0.5) * FOREST.row;
      const [lower, estimate, upper] = places.map(at);
      write(context, names[i], 0, y, { colour: theme.text });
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
    const style = { align: "center", colour: theme.muted };
    let free = -Infinity;
    for (const tick of (log ? logTicks : linearTicks)(low, high, rough)) {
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
