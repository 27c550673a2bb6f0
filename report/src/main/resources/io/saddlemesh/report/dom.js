// Builds elements. Strings always become text nodes, so no name can turn into markup.

const byId = (id) => document.getElementById(id);

/** Makes an element from "tag.class.class". Children that are null or false are left out. */
function el(selector, ...children) {
  const [tag, ...classes] = selector.split(".");
  const element = document.createElement(tag);
  element.classList.add(...classes.filter(Boolean));
  element.append(...children.flat().filter((child) => child != null && child !== false));
  return element;
}

/** A user's name, which wraps and is never cut. */
function nameOf(name) {
  return el("span.name", name);
}

function colourKey(colour) {
  const key = el("span.key");
  key.style.background = colour;
  return key;
}

/** A table of {title, cell(row), style} columns. A column that is empty in every row is dropped. */
function table(columns, rows) {
  const shown = columns
    .map((column) => ({ ...column, style: column.style ?? "", cells: rows.map(column.cell) }))
    .filter((column) => column.cells.some((cell) => cell != null));
  const heads = shown.map((column) => el(`th.${column.style}`, column.title));
  const cell = (column, j, i) => {
    const td = el(`td.${column.style}`, column.cells[i]);
    td.dataset.title = heads[j].textContent;
    return td;
  };
  const row = (_, i) =>
    el(
      "tr",
      shown.map((column, j) => cell(column, j, i)),
    );
  const element = el("table", el("thead", el("tr", heads)), el("tbody", rows.map(row)));
  queueMicrotask(() => fitTables([element]));
  return element;
}

/** Stacks the rows of each table that is too wide, since a number cut off reads as another. */
function fitTables(tables = document.querySelectorAll("table")) {
  for (const each of tables) {
    const box = each.parentElement;
    each.classList.remove("stacked");
    each.classList.toggle("stacked", box?.scrollWidth > box?.clientWidth);
  }
}

addEventListener("resize", () => fitTables());
addEventListener("toggle", () => fitTables(), true);

/** A list of [term, value] pairs, without those that have no value. */
function pairs(style, entries) {
  const known = entries.filter(([, value]) => value != null);
  return el(
    `dl.${style}`,
    known.map(([term, value]) => el("div", el("dt.name", term), el("dd", value))),
  );
}
