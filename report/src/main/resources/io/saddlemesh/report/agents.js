// The table of agents: who sends how much, and who computes while the others wait.

const AGENTS_SHOWN = 60;

function showAgents(run, theme) {
  const many = run.agents.length > AGENTS_SHOWN;
  const wanted = byId("agent-filter").value.toLowerCase();
  const matching = run.agents.filter((agent) => agent.name.toLowerCase().includes(wanted));
  const rows = many ? matching.sort(slowestFirst).slice(0, AGENTS_SHOWN) : matching;
  byId("agents").hidden = false;
  byId("agent-filter").hidden = !many;
  byId("agents-shown").textContent = many
    ? `${rows.length} of ${grouped(run.agents.length)}, the slowest first`
    : "";
  byId("agent-table").replaceChildren(
    rows.length > 0 ? table(agentColumns(run, theme), rows) : "No agent has that name.",
  );
}

function slowestFirst(a, b) {
  const holdsUp = (agent) => (STATES[agent.state]?.holdsUp ? 1 : 0);
  return holdsUp(b) - holdsUp(a) || (b.seconds_computing ?? 0) - (a.seconds_computing ?? 0);
}

function agentColumns(run, theme) {
  const [, longest] = extent([
    run.agents.map((agent) => agent.seconds_computing + agent.seconds_waiting || 0),
  ]);
  const outputs = [
    ...new Set(run.agents.flatMap((agent) => Object.keys(agent.outputs ?? {}))),
  ].slice(0, 8);
  const keyOf = (agent) => {
    const line = run.trace.agents.indexOf(run.agents.indexOf(agent));
    return colourKey(line < 0 ? "transparent" : colourOf(line, theme));
  };
  return [
    { title: "Agent", style: "left", cell: (agent) => [keyOf(agent), nameOf(agent.name)] },
    { title: "State", style: "left", cell: stateOf },
    { title: "Round", cell: (agent) => grouped(agent.round) },
    { title: "fᵢ(x)", cell: (agent) => number(agent.objective, 7) },
    ...outputs.map((name) => ({
      title: nameOf(name),
      cell: (agent) => outputOf(agent.outputs?.[name], run.output_digits),
    })),
    { title: "Sent", cell: (agent) => byteSize(agent.bytes_sent) },
    {
      title: [el("span.key.computing"), "Computing"],
      cell: (agent) => duration(agent.seconds_computing),
    },
    {
      title: [el("span.key.waiting"), "Waiting"],
      cell: (agent) => duration(agent.seconds_waiting),
    },
    { title: "", style: "wide", cell: (agent) => (longest > 0 ? timeBar(agent, longest) : null) },
  ];
}

/** A number, or the start of a vector. */
function outputOf(value, digits) {
  if (!Array.isArray(value)) return significant(value, digits);
  return value
    .map((item, i) => (i < 4 ? significant(item, Math.min(digits, 4)) : "…"))
    .slice(0, 5)
    .join(", ");
}

function stateOf({ state, links_down: down = [] }) {
  if (!state) return null;
  const links =
    down.length > 0 && el("span.muted", ` no link to ${down.join(", ")}`);
  return [
    el(STATES[state].holdsUp ? `span.toned.${STATES[state].tone}` : "span", sentence(state)),
    links,
  ];
}

function timeBar(agent, longest) {
  const part = (kind) => {
    const span = el(`span.${kind}`);
    span.style.width = `${(100 * agent[`seconds_${kind}`]) / longest}%`;
    return span;
  };
  return el("div.bar", part("computing"), part("waiting"));
}
