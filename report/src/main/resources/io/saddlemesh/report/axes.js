// Scales for the charts. uPlot's own give up beyond about 1e±20, which converging and diverging runs
// both pass, so it is handed logarithms, or values divided by a power of ten.

/**
 * {to, from, pad, splits, labels} for an axis {log, whole, leastMargin} that has to hold the lists
 * of values. The least margin around the values is a share of their size.
 */
function scaleFor(axis, lists) {
  const [least, greatest] = extent(lists);
  return axis.log && greatest > 0
    ? logScale(axis.whole)
    : linearScale(Math.max(-least, greatest), axis);
}

function linearScale(size, { whole, leastMargin = 1e-9 }) {
  const exponent = size > 0 ? Math.max(-300, Math.floor(Math.log10(size))) : 0;
  const unit = exponent < -2 || exponent > 9 ? 10 ** exponent : 1;
  const label = (tick) => {
    if (whole && unit === 1) return Number.isInteger(tick) ? grouped(tick) : null;
    return minus(number(tick * unit, 13) ?? "");
  };
  return {
    kind: unit,
    to: (value) => (Number.isFinite(value) ? value / unit : null),
    from: (place) => place * unit,
    pad(low, high) {
      const margin = Math.max(0.05 * (high - low), leastMargin * Math.abs(high));
      return high > low ? [low - margin, high + margin] : [low - 1, high + 1];
    },
    labels: (ticks) => ticks.map(label),
  };
}

function logScale(whole) {
  return {
    kind: "log",
    to: (value) => (value > 0 && value < Infinity ? Math.log10(value) : null),
    from: (place) => 10 ** place,
    pad: (low, high) => [low - 0.05 * (high - low) - 0.01, high + 0.05 * (high - low) + 0.01],
    splits: logTicks,
    labels(ticks) {
      if (ticks.every(Number.isInteger)) return ticks.map(powerOfTen);
      return ticks.map((tick) => number(10 ** tick, whole ? 7 : 3));
    },
  };
}

/** Whole decades, no closer than the step; round numbers between them on a short axis. */
function logTicks(low, high, step) {
  if (high - low < 0.7) {
    const [from, to] = [10 ** low, 10 ** high];
    const decade = 10 ** Math.floor(Math.log10(to - from));
    const spacing = [0.5, 1, 2].find((share) => to - from < 5 * share * decade) ?? 2;
    return multiples(spacing * decade, from, to).map(Math.log10);
  }
  if (high - low < 2.2) {
    return multiples(1, Math.floor(low), high)
      .flatMap((decade) => [1, 2, 5].map((digit) => decade + Math.log10(digit)))
      .filter((tick) => tick >= low && tick <= high);
  }
  return multiples(Math.ceil(step), low, high);
}

/** Round numbers, no closer than the step. */
function linearTicks(low, high, step) {
  const decade = 10 ** Math.floor(Math.log10(step));
  return multiples(decade * [1, 2, 5, 10].find((share) => share * decade >= step), low, high);
}

function multiples(step, low, high) {
  const first = Math.ceil(low / step);
  return Array.from({ length: Math.floor(high / step) - first + 1 }, (_, i) => (first + i) * step);
}
