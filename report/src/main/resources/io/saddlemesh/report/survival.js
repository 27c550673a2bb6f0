// Kaplan-Meier curves with their 95% limits, over a table of the numbers at risk.

const SURVIVAL = { height: 300, top: 10, axis: 44, row: 18, gap: 14, tickSpacing: 80 };
// More bands than these hide each other, and more curves have no colours of their own.
const MOST_BANDS = 4;
const MOST_CURVES = 10;

/** The table of medians and the plot, from the rows of medians.csv and survival.csv. */
function curvesOf({ medians, survival, settings }, id, theme) {
  const nameOfGroup = ({ group, label }) => label || group || "All";
  const time = (cell) => (cell ? number(valueOf(cell), 6) : "not reached");
  // A curve has no limits once it is 0, so its empty limits do not mean a late time.
  const fallsToZero = ({ group }) => survival.some((row) => row.group === group && valueOf(row.survival) === 0);
  const limit = (row, cell) => (!cell && fallsToZero(row) ? "not estimable" : time(cell));
  const interval = (row) =>
    row.lower || row.upper ? `${limit(row, row.lower)} to ${limit(row, row.upper)}` : limit(row, "");
  const columns = [
    { title: "Group", style: "left", cell: (row) => nameOf(nameOfGroup(row)) },
    { title: "Rows", cell: (row) => grouped(valueOf(row.rows)) },
    { title: "Events", cell: (row) => statisticOf("events", valueOf(row.events)) },
    { title: "Median", cell: (row) => time(row.median) },
    { title: "95% interval", cell: interval },
  ];
  const curves = medians.slice(0, MOST_CURVES).map(({ group, label }, colour) => ({
    label: nameOfGroup({ group, label }),
    colour,
    points: survival
      .filter((row) => row.group === group)
      .map((row) => Object.fromEntries(Object.entries(row).map(([k, v]) => [k, valueOf(v)]))),
  }));
  const note = [
    `Times are rounded up to multiples of ${settings.grid[0]}. A stroke marks censored rows.`,
    curves.length <= MOST_BANDS && "The bands are pointwise 95% limits.",
    medians.length > curves.length && `Only the first ${curves.length} of ${medians.length} curves are shown.`,
  ];
  const plot = new SurvivalPlot(id);
  plot.show({
    id,
    theme,
    curves,
    step: Number(settings.grid[0]),
    title: "Kaplan-Meier estimate",
    note: note.filter(Boolean).join(" "),
    legend: curves.map(lineEntry),
  });
  return [el("div.scrolls.narrow", table(columns, medians)), plot.element];
}

class SurvivalPlot extends PaintedFigure {
  imageHeight() {
    return SURVIVAL.height + SURVIVAL.axis + (this.spec.curves.length + 1) * SURVIVAL.row;
  }

  paint(context, width, theme) {
    const { curves, step } = this.spec;
    const names = fittedLabels(
      curves.map((curve) => curve.label),
      width / 4,
    );
    const left = Math.max(40, ...names.map((name) => textWidth(name))) + 2 * SURVIVAL.gap;
    const right = width - 2 * SURVIVAL.gap;
    const low = Math.min(0, ...curves.map((curve) => curve.points[0].time));
    const high = Math.max(low + step, ...curves.map((curve) => curve.points.at(-1).time));
    const x = (time) => left + ((time - low) / (high - low)) * (right - left);
    const y = (share) => SURVIVAL.top + (1 - share) * (SURVIVAL.height - SURVIVAL.top);
    const muted = { align: "center", colour: theme.muted };
    for (const share of [0, 0.25, 0.5, 0.75, 1]) {
      strokeLine(context, [left, y(share)], [right, y(share)], share ? theme.grid : theme.band, 1);
      write(context, `${100 * share}%`, left - 8, y(share), { ...muted, align: "right" });
    }
    write(context, "Time", (left + right) / 2, y(0) + 32, muted);
    const line = (i) => SURVIVAL.height + SURVIVAL.axis + (i + 1.5) * SURVIVAL.row;
    write(context, "At risk", 0, line(-1), { font: "600 12px", colour: theme.text });
    // The numbers at risk are known only on the grid, so the ticks lie on it.
    const rough = Math.max(1, ((high - low) * SURVIVAL.tickSpacing) / (right - left) / step);
    const decade = 10 ** Math.floor(Math.log10(rough));
    const spacing = step * decade * [1, 2, 3, 5, 10].find((share) => share * decade >= rough);
    const ticks = multiples(spacing, low, high);
    for (const tick of ticks) {
      strokeLine(context, [x(tick), y(1)], [x(tick), y(0) + 4], theme.grid, 1);
      write(context, minus(number(tick, 7)), x(tick), y(0) + 14, muted);
    }
    curves.forEach((curve, i) => {
      const colour = colourOf(curve.colour, theme);
      this.paintCurve(context, curve.points, colour, low, x, y);
      write(context, names[i], 0, line(i), { colour });
      for (const tick of ticks) {
        const count = grouped(Math.round(atRisk(curve.points, tick, step)));
        write(context, count, x(tick), line(i), { align: "center", colour: theme.text });
      }
    });
  }

  paintCurve(context, points, colour, start, x, y) {
    const placed = (corners) => corners.map(([time, share]) => [x(time), y(share)]);
    const steps = (key) =>
      points.flatMap((point, k) => [
        [point.time, k ? points[k - 1][key] : 1],
        [point.time, point[key]],
      ]);
    if (this.spec.curves.length <= MOST_BANDS) {
      const outline = [...steps("upper"), ...steps("lower").reverse()];
      tracePath(context, placed(outline.filter(([, share]) => share >= 0)));
      context.fillStyle = `${colour}2e`;
      context.fill();
    }
    strokePath(context, placed([[start, 1], ...steps("survival")]), colour, 2);
    for (const { time, survival } of points.filter((point) => point.censored > 0))
      strokeLine(context, [x(time), y(survival) - 4], [x(time), y(survival) + 4], colour, 1);
  }
}

/** The number at risk at a time of the grid. Rows that start at 0 count as at risk there. */
function atRisk(points, time, step) {
  const hasJustStarted = (point) => point.time === 0 && point.at_risk === 0;
  return points.find((point) => point.time > time - step / 2 && !hasJustStarted(point))?.at_risk ?? 0;
}
