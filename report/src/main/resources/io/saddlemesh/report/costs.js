// The table of `saddlemesh compare`: what each accuracy cost each run.

function costsOf({ legend, cells: [header, ...rows], remarks }) {
  const columns = header.map((title, i) => ({
    title: i < 2 ? sentence(title) : title,
    style: i < 2 ? "left" : "",
    cell: (row) => row[i],
  }));
  return el(
    "div.card.scrolls",
    el("div.heading", el("h2", "Cost of each accuracy"), el("span.muted", legend)),
    table(columns, rows),
    remarks.map((remark) => el("p.muted", remark)),
  );
}
