// Numbers as text, the same in every locale. What is not a finite number gives null.

const minus = (text) => text.replaceAll("-", "−");

/** At most the given significant digits, with a plain minus sign so that it can be copied. */
function number(value, digits = 4) {
  if (!Number.isFinite(value)) return null;
  const rounded = Number(value.toPrecision(digits));
  const size = Math.abs(rounded);
  const plain = size === 0 || (size >= 1e-4 && size < 10 ** Math.max(digits, 7));
  return plain ? String(rounded) : rounded.toExponential().replace("+", "");
}

/** The same, but no zero stands in for a digit: 5400005 to 3 digits is 5.40e6. */
function significant(value, digits) {
  if (!Number.isFinite(value)) return null;
  const text = value.toPrecision(digits);
  return text.includes("e+") ? text.replace("+", "") : number(value, digits);
}

function grouped(count) {
  return Number.isFinite(count) ? Math.round(count).toLocaleString("en-US") : null;
}

function counted(count, noun) {
  return `${grouped(count)} ${noun}${count === 1 ? "" : "s"}`;
}

function duration(seconds) {
  if (!Number.isFinite(seconds)) return null;
  if (seconds < 1) return `${number(seconds * 1000, 3)} ms`;
  if (seconds < 120) return `${number(seconds, 3)} s`;
  return seconds < 7200 ? `${number(seconds / 60, 3)} min` : `${number(seconds / 3600, 3)} h`;
}

function byteSize(bytes) {
  if (!Number.isFinite(bytes)) return null;
  const unit = Math.min(4, Math.floor(Math.log10(Math.max(bytes, 1)) / 3));
  return `${number(bytes / 1000 ** unit, 3)} ${["B", "kB", "MB", "GB", "TB"][unit]}`;
}

function powerOfTen(exponent) {
  return "10" + [...String(exponent)].map((digit) => "⁰¹²³⁴⁵⁶⁷⁸⁹"[digit] ?? "⁻").join("");
}

/** Cuts a long text in the middle, since a level or a step size stands at its end. */
function shortened(text, most) {
  const letters = [...text];
  if (letters.length <= most) return text;
  return `${letters.slice(0, (most - 1) >> 1).join("")}…${letters.slice(-(most >> 1)).join("")}`;
}

/** Shortens names. Those that would look alike show where they differ, or else get a number. */
function distinctLabels(names, most) {
  const alike = (labels, i) => names.filter((_, j) => labels[j] === labels[i]);
  const ends = names.map((name) => shortened(name, most));
  const labels = names.map((name, i) => {
    const others = alike(ends, i).filter((other) => other !== name);
    if (others.length === 0) return ends[i];
    let same = 0;
    while (others.every((other) => other[same] === name[same])) same++;
    const head = name.slice(0, most >> 2);
    const rest = name.slice(Math.max(head.length, same - (most >> 3)));
    return `${head}…${shortened(rest, most - head.length - 1)}`;
  });
  return labels.map((label, i) => (alike(labels, i).length > 1 ? `${label} #${i + 1}` : label));
}

/** Joins the sentences that are there. */
const sentences = (...all) => all.filter(Boolean).join(" ");

/** "round-limit" becomes "Round limit". */
function sentence(word) {
  return word.charAt(0).toUpperCase() + word.slice(1).replaceAll("-", " ");
}
