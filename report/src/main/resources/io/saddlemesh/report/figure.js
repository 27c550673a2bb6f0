// The frame that charts and the graph share: a title, a legend, a read-out, and saving as an image.

const IMAGE = { width: 640, height: 380, zoom: 3, margin: 14, line: 20 };

/**
 * A subclass gives draw(), which paints `area`, and picture(), which gives a canvas of IMAGE's size
 * in the light theme. A spec has {id, title, note, theme, legend: [{label, paint(context, theme)}]}.
 */
class Figure {
  constructor(id) {
    this.title = el("h2.name");
    this.tip = el("div.tip");
    this.area = el("div.canvas", this.tip);
    this.legend = el("div.legend");
    this.note = el("p.muted");
    const save = el("button.save", "Save PNG");
    save.onclick = () => this.save();
    this.element = el(
      "figure.card",
      el("figcaption", this.title, save),
      this.area,
      this.legend,
      this.note,
    );
    this.element.id = id;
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

  async save() {
    const { width, zoom, margin, line } = IMAGE;
    const height = this.imageHeight();
    const rows = legendRows(
      this.spec.legend.filter((entry) => !this.hidden?.has(entry.label)),
      width,
    );
    const top = margin + line;
    const context = newCanvas(width + 2 * margin, top + height + rows.length * line + margin, zoom);
    context.fillStyle = LIGHT.card;
    context.fillRect(0, 0, context.canvas.width, context.canvas.height);
    write(context, this.spec.title, margin + width / 2, margin + 6, {
      font: "600 15px",
      align: "center",
    });
    context.drawImage(await this.picture(), margin, top, width, height);
    rows.forEach((row, i) =>
      paintLegendRow(context, row, margin + width / 2, top + height + (i + 0.6) * line),
    );
    const href = context.canvas.toDataURL("image/png");
    Object.assign(el("a"), { href, download: `${this.spec.id}.png` }).click();
  }
}

/** A figure on one canvas. A subclass gives imageHeight() and paint(context, width, theme). */
class PaintedFigure extends Figure {
  show(spec) {
    this.spec = spec;
    this.area.style.height = `${this.imageHeight()}px`;
    super.show(spec);
  }

  draw(width, height) {
    const context = newCanvas(width, height, devicePixelRatio);
    this.paint(context, width, this.spec.theme);
    context.canvas.style.width = `${width}px`;
    this.canvas?.remove();
    this.area.prepend((this.canvas = context.canvas));
  }

  picture() {
    const context = newCanvas(IMAGE.width, this.imageHeight(), IMAGE.zoom);
    this.paint(context, IMAGE.width, LIGHT);
    return context.canvas;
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

function strokeLine(context, [x0, y0], [x1, y1], colour, width, dash = []) {
  Object.assign(context, { strokeStyle: colour, lineWidth: width });
  context.setLineDash(dash);
  context.beginPath();
  context.moveTo(x0, y0);
  context.lineTo(x1, y1);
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
  for (const entry of entries) {
    const text = shortened(entry.label, 40);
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
