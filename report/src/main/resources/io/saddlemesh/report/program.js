// What the page shows of a programme: the prices, and the interior-point method's iterations.

function pricesOf({ program }) {
  if (!program?.prices) return "";
  const entries = program.prices.map((price, i) => [
    nameOf(program.rows[i]),
    significant(price, program.price_digits[i]),
  ]);
  const note = "The change of the objective for a unit of the row’s right side.";
  return valuesCard("prices", "Prices of the coupled rows", note, entries);
}

function iterationCharts(runs) {
  const overlay = runs.length > 1;
  const lines = (keys) =>
    runs.flatMap((run, i) => {
      const iterations = run.program?.iterations ?? [];
      return keys.map(([key, label], k) => ({
        ...styleOfSeries(overlay ? i : k),
        ...(overlay && k > 0 ? { dash: DASHED } : {}),
        label: overlay ? `${run.label}, ${label}` : label,
        x: iterations.map((_, iteration) => iteration),
        y: iterations.map((iteration) => iteration[key] ?? NaN),
      }));
    });
  const x = { label: "Iteration", whole: true };
  const residuals = lines([
    ["primal", "primal"],
    ["dual", "dual"],
  ]);
  return [
    {
      id: "iteration-residuals",
      title: "Residuals by iteration",
      note: residuals.some((line) => line.y.includes(0)) ? "Where a line is missing, it was 0." : "",
      x,
      y: { label: "Largest relative residual", log: true },
      series: residuals,
    },
    {
      id: "iteration-gap",
      title: "Duality gap by iteration",
      x,
      y: { label: "Gap, in units of the objective", log: true },
      series: lines([["gap", "duality gap"]]),
    },
    {
      id: "iteration-objective",
      title: "Objective by iteration",
      x,
      y: { label: "Sum over all parties" },
      series: lines([["objective", "objective"]]),
    },
  ];
}
