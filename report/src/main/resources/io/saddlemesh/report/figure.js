// The frame that charts and the graph share: a title, a legend, a read-out, and saving as an image.

const IMAGE = { width: 640, height: 380, zoom: 3, margin: 14, line: 20 };

/**
 * A subclass gives paint(context, width, theme, height), for a canvas or an SvgContext. A spec has
 * {id, title, note, theme, legend: [{label, paint(context, theme)}]}. It may have a `savedNote`,
 * which says in a saved image what the page says elsewhere.
 */
class Figure {
  constructor(id) {
    this.title = el("h2.name");
    this.tip = el("div.tip");
    this.area = el("div.canvas", this.tip);
    this.legend = el("div.legend");
    this.note = el("p.muted");
    const save = (format, href) =>
      Object.assign(el(`button.save.${format}`, `Save ${format.toUpperCase()}`), {
        onclick: () => Object.assign(el("a"), { href: href(), download: `${id}.${format}` }).click(),
      });
    const png = () => this.image((w, h) => newCanvas(w, h, IMAGE.zoom)).canvas.toDataURL();
    const xml = () => new XMLSerializer().serializeToString(this.svg());
    const svg = () => URL.createObjectURL(new Blob([xml()], { type: "image/svg+xml" }));
    this.element = el(
      "figure.card",
      el("figcaption", this.title, save("svg", svg), save("png", png)),
      this.area,
      this.legend,
      this.note,
    );
    Object.assign(this.element, { id, figure: this });
    this.area.setAttribute("role", "img");
    new ResizeObserver(() => this.redraw()).observe(this.area);
  }

  show(spec) {
    this.spec = spec;
    this.title.textContent = spec.title;
    this.area.setAttribute("aria-label", spec.title);
    this.note.textContent = spec.note ?? "";
    const legend = JSON.stringify([spec.theme.scheme, spec.legend]);
    if (legend !== this.shownLegend) {
      this.legend.replaceChildren(...spec.legend.map((entry) => this.legendItem(entry)));
      this.shownLegend = legend;
    }
    this.redraw();
  }

  redraw() {
    if (this.area.clientWidth > 0) this.draw(this.area.clientWidth, this.area.clientHeight);
  }

  legendItem(entry, tag = "span") {
    const context = newCanvas(18, 16, 2);
    context.translate(9, 8);
    entry.paint(context, this.spec.theme);
    return el(tag, context.canvas, nameOf(entry.label));
  }

  imageHeight() {
    return IMAGE.height;
  }

  /** Paints the page's canvas, and keeps what paint() returns. */
  draw(width, height) {
    const context = newCanvas(width, height, devicePixelRatio);
    this.painted = this.paint(context, width, this.spec.theme, height);
    context.canvas.style.width = `${width}px`;
    this.canvas?.remove();
    this.area.prepend((this.canvas = context.canvas));
  }

  svg() {
    return this.image((width, height) => new SvgContext(width, height)).svg;
  }

  /** Paints the title, the plot, the legend and the notes on white, in a context of their size. */
  image(newContext) {
    const { width, margin, line } = IMAGE;
    const { title, legend, note, savedNote } = this.spec;
    const [height, titles] = [this.imageHeight(), wrapped(title, width, 17)];
    const [shown, hidden] = [false, true].map((state) =>
      legend.filter((entry) => Boolean(this.hidden?.has(entry.label)) === state),
    );
    const rows = legendRows(shown, width);
    const left = hidden.length > 0 && `Hidden: ${hidden.map((entry) => entry.label).join(", ")}.`;
    const notes = wrapped(sentences(note, savedNote, left), width, 12);
    const whole = height + (titles.length + rows.length + notes.length) * line + 2 * margin;
    const context = newContext(width + 2 * margin, whole);
    context.fillStyle = LIGHT.card;
    context.fillRect(0, 0, width + 2 * margin, whole);
    context.translate(margin, margin);
    const lines = (items, paint) =>
      items.forEach((item) => {
        paint(item, line / 2);
        context.translate(0, line);
      });
    const heading = { font: "600 15px", align: "center" };
    lines(titles, (text, y) => write(context, text, width / 2, y - 4, heading));
    this.paint(context, width, LIGHT, height);
    context.translate(0, height);
    lines(rows, (row, y) => paintLegendRow(context, row, width / 2, y));
    lines(notes, (text, y) => write(context, text, 0, y + 4, { colour: LIGHT.muted }));
    return context;
  }
}

/** A figure whose height on the page is its imageHeight(). */
class PaintedFigure extends Figure {
  show(spec) {
    this.spec = spec;
    this.area.style.height = `${this.imageHeight()}px`;
    super.show(spec);
  }
}

/** The drawing context of a new canvas, with `zoom` pixels to each unit. */
function newCanvas(width, height, zoom) {
  const canvas = Object.assign(el("canvas"), { width: width * zoom, height: height * zoom });
  const context = canvas.getContext("2d");
  context.scale(zoom, zoom);
  return context;
}

function write(context, text, x, y, { font = "12px", align = "left", colour = LIGHT.text } = {}) {
  Object.assign(context, {
    font: `${font} ${FONT}`,
    textAlign: align,
    textBaseline: "middle",
    fillStyle: colour,
  });
  context.fillText(text, x, y);
}

const ruler = newCanvas(1, 1, 1);

function textWidth(text, size = 12) {
  ruler.font = `${size}px ${FONT}`;
  return ruler.measureText(text).width;
}

/** Breaks a text into lines that fit a width. */
function wrapped(text, width, size) {
  const lines = [];
  for (const word of text.match(/\s*\S{1,60}/gu) ?? []) {
    if (lines.length > 0 && textWidth(lines.at(-1) + word, size) <= width) lines.push(lines.pop() + word);
    else lines.push(word.trim());
  }
  return lines;
}

/** The names as distinct labels that fit a width. */
function fittedLabels(names, width) {
  for (let most = 100; ; most -= 2) {
    const labels = distinctLabels(names, most);
    if (most <= 8 || labels.every((label) => textWidth(label) <= width)) return labels;
  }
}

function tracePath(context, points) {
  context.beginPath();
  for (const [x, y] of points) context.lineTo(x, y);
}

function strokeLine(context, from, to, colour, width, dash) {
  strokePath(context, [from, to], colour, width, dash);
}

function strokePath(context, points, colour, width, dash = []) {
  Object.assign(context, { strokeStyle: colour, lineWidth: width, lineJoin: "round" });
  context.setLineDash(dash);
  tracePath(context, points);
  context.stroke();
  context.setLineDash([]);
}

/** The legend's entry for a line of the given {label, colour, dash, width}. */
function lineEntry({ label, colour, dash, width = 2.5 }) {
  const paint = (context, theme) =>
    strokeLine(context, [-9, 0], [9, 0], colourOf(colour, theme), width, dash);
  return { label, colour, paint };
}

function legendRows(entries, width) {
  const rows = [];
  const texts = fittedLabels(
    entries.map((entry) => entry.label),
    width - 38,
  );
  for (const [i, entry] of entries.entries()) {
    const text = texts[i];
    const item = { paint: entry.paint, text, width: textWidth(text) + 38 };
    if (rows.length === 0 || rows.at(-1).width + item.width > width)
      rows.push({ items: [], width: 0 });
    rows.at(-1).items.push(item);
    rows.at(-1).width += item.width;
  }
  return rows;
}

function paintLegendRow(context, row, centre, y) {
  context.save();
  context.translate(centre - row.width / 2 + 16, y);
  for (const item of row.items) {
    item.paint(context, LIGHT);
    write(context, item.text, 14, 0);
    context.translate(item.width, 0);
  }
  context.restore();
}
