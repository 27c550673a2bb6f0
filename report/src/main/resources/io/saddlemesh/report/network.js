// Draws the graph. A report colours agents as their lines; the live page shows their states.

/** A sign and a word go with each colour. */
const STATES = {
  running: { tone: "busy" },
  finished: { tone: "good", sign: "✓" },
  computing: { tone: "doubtful", sign: "…", holdsUp: true },
  "link-down": { tone: "doubtful", sign: "!", holdsUp: true },
  frozen: { tone: "bad", sign: "‖", holdsUp: true },
  disconnected: { tone: "bad", sign: "×", holdsUp: true },
  "never-registered": { tone: "muted", sign: "?", holdsUp: true },
  absent: { tone: "muted", sign: "×" },
};

const LINK_DOWN = { label: "Broken link", colour: "bad", dash: [4, 3], width: 2.5 };

function networkOf(run) {
  const down = linksDown(run.agents);
  const states = Object.keys(STATES).filter((state) =>
    run.agents.some((agent) => agent.state === state),
  );
  const legend = states.map((state) => ({
    label: sentence(state),
    paint: (context, theme) => paintNode(context, [0, 0], 7, STATES[state], theme),
  }));
  const links = counted(run.edge_count ?? 0, run.directed ? "directed link" : "link");
  const facts = [counted(run.agents.length, "agent"), links];
  if (run.edge_count > run.edges.length) facts.push("too many to draw");
  if (run.sequence_length > 1) facts.push(`the union of ${grouped(run.sequence_length)} graphs`);
  else if (run.diameter != null && !run.directed) facts.push(`diameter ${grouped(run.diameter)}`);
  if (down.length > 0) legend.push(lineEntry(LINK_DOWN));
  return {
    id: "network",
    kind: Network,
    title: "Network",
    note: `${facts.join(", ")}.`,
    run,
    down,
    legend,
  };
}

/** Pairs of positions, each link once, whichever of its ends reports it. */
function linksDown(agents) {
  const positions = new Map(agents.map((agent, i) => [agent.name, i]));
  const links = agents.flatMap((agent, i) =>
    (agent.links_down ?? [])
      .filter((name) => positions.has(name))
      .map((name) => [i, positions.get(name)]),
  );
  return [...new Map(links.map((link) => [String(link.sort((a, b) => a - b)), link])).values()];
}

class Network extends Figure {
  constructor(id) {
    super(id);
    this.area.onmousemove = (event) =>
      (this.tip.textContent = this.readOut(event.offsetX, event.offsetY));
    this.area.onmouseleave = () => (this.tip.textContent = "");
  }

  /** Returns where the nodes are. */
  paint(context, width, theme, height) {
    const { run, down } = this.spec;
    this.layout ??= layoutOf(run.agents.length, run.edges);
    const named = run.agents.length <= MOST_NAMED;
    const reach = Math.min(height / 2 - (named ? 28 : 10), width / 2 - (named ? 72 : 10));
    const places = this.layout.map(([x, y]) => [width / 2 + reach * x, height / 2 + reach * y]);
    const radius = named ? 8 : Math.max(1, 24 / Math.sqrt(run.agents.length));
    const broken = new Set(down.map(String));
    const thickness = Math.max(0.15, Math.min(1.5, 15 / Math.sqrt(run.edges.length)));
    for (const [a, b] of run.edges) {
      if (!broken.has(String(a < b ? [a, b] : [b, a])))
        strokeLine(context, places[a], places[b], theme.band, thickness);
      if (run.directed) paintArrowhead(context, places[a], places[b], radius, theme);
    }
    for (const [a, b] of down)
      strokeLine(context, places[a], places[b], theme.bad, LINK_DOWN.width, LINK_DOWN.dash);
    this.paintNodes(context, places, radius, theme);
    const names = named ? run.agents.map((agent) => agent.name) : [];
    fittedLabels(names, Math.min(150, width / 2 - reach - 14)).forEach((name, i) =>
      paintName(context, name, places[i], this.layout[i], theme),
    );
    return places;
  }

  /** The few that stand out, by their line or by their trouble, come last and larger. */
  paintNodes(context, places, radius, theme) {
    const { agents, trace, live } = this.spec.run;
    const looks = agents.map((agent, i) => {
      const line = trace.agents.indexOf(i);
      if (live || agent.state) return STATES[agent.state];
      return { tone: line < 0 ? "muted" : line, hasLine: line >= 0 };
    });
    const standsOut = (look) => look.holdsUp || look.hasLine;
    const larger = Math.max(
      radius,
      looks.filter(standsOut).length <= MOST_NAMED ? (live ? 7 : 5.5) : 0,
    );
    looks.forEach(
      (look, i) => standsOut(look) || paintNode(context, places[i], radius, look, theme),
    );
    looks.forEach(
      (look, i) => standsOut(look) && paintNode(context, places[i], larger, look, theme),
    );
  }

  readOut(x, y) {
    const distances = this.painted.map((place) => Math.hypot(place[0] - x, place[1] - y));
    const [least] = extent([distances]);
    const agent = this.spec.run.agents[distances.indexOf(least)];
    if (least > 14) return "";
    return agent.state
      ? `${agent.name}: ${sentence(agent.state)}, round ${grouped(agent.round)}`
      : agent.name;
  }
}

/** Draws the head of an arrow from one node to another, just outside the second. */
function paintArrowhead(context, [x0, y0], [x1, y1], radius, theme) {
  context.save();
  context.translate(x1, y1);
  context.rotate(Math.atan2(y0 - y1, x0 - x1));
  context.fillStyle = theme.muted;
  context.beginPath();
  context.moveTo(radius, 0);
  context.lineTo(2.3 * radius, 0.45 * radius);
  context.lineTo(2.3 * radius, -0.45 * radius);
  context.fill();
  context.restore();
}

function paintNode(context, [x, y], radius, { tone, sign }, theme) {
  context.fillStyle = colourOf(tone, theme);
  context.beginPath();
  context.arc(x, y, radius, 0, 2 * Math.PI);
  context.fill();
  if (sign && radius >= 6)
    write(context, sign, x, y + 0.5, { font: "700 11px", align: "center", colour: theme.card });
}

/** Writes a name on the side of its node that faces away from the centre. */
function paintName(context, name, [x, y], [dx, dy], theme) {
  const length = Math.hypot(dx, dy);
  const [outX, outY] = length > 0.05 ? [dx / length, dy / length] : [0, 1];
  const align = Math.abs(outX) < 0.2 ? "center" : outX > 0 ? "left" : "right";
  write(context, name, x + 13 * outX, y + 17 * outY, { align, colour: theme.text });
}
