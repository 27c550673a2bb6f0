// Fits the page to paper: light colours, every figure as an SVG, and no table wider than a sheet.

addEventListener("beforeprint", () => {
  const root = document.documentElement;
  const theme = root.style.colorScheme === DARK.scheme ? DARK : LIGHT;
  const folded = [...document.querySelectorAll("#summary details:not([open])")];
  const prepare = (printing) => {
    applyTheme(printing ? LIGHT : theme);
    root.classList.toggle("printing", printing);
    for (const details of folded) details.open = printing;
    for (const svg of document.querySelectorAll("figure > svg")) svg.remove();
    for (const each of printing ? document.querySelectorAll("figure") : [])
      each.append(each.figure.svg());
    fitTables();
  };
  prepare(true);
  addEventListener("afterprint", () => prepare(false), { once: true });
});
