// Draws into an SVG, through those methods of a canvas's 2D context that the figures use.

let clipPaths = 0;

function svgElement(tag, attributes) {
  const element = document.createElementNS("http://www.w3.org/2000/svg", tag);
  for (const [name, value] of Object.entries(attributes)) element.setAttribute(name, value);
  return element;
}

/** Many editors do not read a colour's fourth pair of digits, so it becomes an opacity. */
function svgPaint(kind, colour) {
  const opacity = parseInt(colour.slice(7) || "ff", 16) / 255;
  return { [kind]: colour.slice(0, 7), [`${kind}-opacity`]: number(opacity, 2) };
}

class SvgContext {
  matrix = new DOMMatrix();
  dash = [];
  saved = [];

  constructor(width, height) {
    const viewBox = `0 0 ${width} ${height}`;
    this.svg = this.group = svgElement("svg", { width, height, viewBox, "font-family": FONT });
  }

  save = () => this.saved.push({ matrix: this.matrix, group: this.group });
  restore = () => Object.assign(this, this.saved.pop());
  translate = (x, y) => (this.matrix = this.matrix.translate(x, y));
  rotate = (angle) => (this.matrix = this.matrix.rotate((angle * 180) / Math.PI));
  setLineDash = (dash) => (this.dash = dash);
  beginPath = () => (this.path = "");
  moveTo = (x, y) => (this.path += `M${this.point(x, y)}`);
  lineTo = (x, y) => (this.path += `${this.path ? "L" : "M"}${this.point(x, y)}`);
  add = (tag, attributes) => this.group.appendChild(svgElement(tag, attributes));
  fill = () => this.add("path", { d: this.path, ...svgPaint("fill", this.fillStyle) });

  point(x, y) {
    const { a, b, c, d, e, f } = this.matrix;
    return `${(a * x + c * y + e).toFixed(2)} ${(b * x + d * y + f).toFixed(2)}`;
  }

  /** Draws a whole circle, whatever the angles. */
  arc(x, y, radius) {
    const half = (to) => `A${radius} ${radius} 0 0 0 ${this.point(to, y)}`;
    this.moveTo(x - radius, y);
    this.path += half(x + radius) + half(x - radius);
  }

  rect(x, y, width, height) {
    this.moveTo(x, y);
    this.path += `h${width}v${height}h${-width}z`;
  }

  fillRect(x, y, width, height) {
    this.beginPath();
    this.rect(x, y, width, height);
    this.fill();
  }

  clip() {
    const id = `clip-${++clipPaths}`;
    this.add("clipPath", { id }).append(svgElement("path", { d: this.path }));
    this.group = this.add("g", { "clip-path": `url(#${id})` });
  }

  stroke() {
    this.add("path", {
      d: this.path,
      fill: "none",
      ...svgPaint("stroke", this.strokeStyle),
      "stroke-width": this.lineWidth,
      "stroke-linejoin": "round",
      "stroke-dasharray": this.dash.join(" ") || "none",
    });
  }

  fillText(text, x, y) {
    const [, weight = "400", size] = this.font.match(/^(?:(\d+) )?(\d+)px/);
    const element = this.add("text", {
      x,
      y: y + 0.35 * size, // The baseline of text that is centred on y.
      transform: this.matrix,
      "font-size": size,
      "font-weight": weight,
      "text-anchor": { left: "start", center: "middle", right: "end" }[this.textAlign],
      fill: this.fillStyle,
    });
    element.textContent = text.replace(/\p{Cc}/gu, " "); // XML has no control characters.
  }
}
