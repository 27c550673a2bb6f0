// Follows a run that is going on. A request is sent only when the last one has been drawn.

const PAUSE_MS = { running: 500, cutOff: 2000 };
const MOST_TIMELINE_POINTS = 2000;

/** Tells this page from others, since the server waits for each to fetch the end. */
const VIEWER = Math.random().toString(36).slice(2);

/** The server answered, and says what is wrong. */
class Refusal extends Error {}

async function follow(page, { id, live }) {
  const run = { ...live, live: true, timeline: [] };
  for (;;) {
    const started = performance.now();
    const update = await fetchUpdate().catch((error) => ({ error }));
    if (update.error) {
      showCutOff(page, run, update.error);
    } else if (update.id !== id) {
      return location.reload();
    } else if (update.progress.agents.length === 0) {
      notify("The run is starting.");
    } else if (update.last) {
      return showEnd(page, absorb(run, update), update.result);
    } else {
      notify("");
      page.show([absorb(run, update)]);
    }
    // A large network is asked less often, so that watching stays a small share of the work.
    const pause = update.error
      ? PAUSE_MS.cutOff
      : Math.max(PAUSE_MS.running, performance.now() - started);
    await new Promise((resolve) => setTimeout(resolve, pause));
  }
}

async function fetchUpdate() {
  const query = new URLSearchParams(location.search);
  query.set("viewer", VIEWER);
  query.set("variable", Math.max(byId("variable").selectedIndex, 0));
  const response = await fetch(`api/page?${query}`, { signal: AbortSignal.timeout(30_000) });
  if (response.status === 401)
    throw new Refusal("The token is no longer accepted. Reload the page to enter it.");
  if (!response.ok) throw new Refusal(await response.text());
  return response.json();
}

function absorb(run, { progress, trace }) {
  const { status, round, exchanges, seconds, waiting, latest, agents } = progress;
  if (run.timeline.length >= MOST_TIMELINE_POINTS)
    run.timeline = run.timeline.filter((_, i) => i % 2 === 0);
  run.timeline.push([round, seconds]);
  return Object.assign(run, {
    status,
    rounds: round,
    exchanges,
    seconds: { total: seconds },
    waiting,
    latest,
    agents,
    solver: progress.solver,
    iterations: progress.iterations,
    gave_up: progress.gave_up,
    iterate: progress.iterate,
    recoveries: progress.recoveries,
    changes: progress.changes,
    trace,
    cutOff: false,
  });
}

function showEnd(page, run, result) {
  page.show([
    result
      ? { ...result, label: run.label, trace: run.trace }
      : { ...run, cutOff: run.status === "running" },
  ]);
  notify(
    "The run has ended and this page is no longer updated." +
      (result ? " The output folder has it as report.html." : ""),
  );
}

function showCutOff(page, run, error) {
  if (run.trace && !run.cutOff) page.show([Object.assign(run, { cutOff: true })]);
  const gone =
    "The coordinator does not answer: the run has ended, or it is restarting. " +
    "The charts show what was last seen, and the page keeps trying.";
  notify(error instanceof Refusal ? error.message : gone);
}

function notify(text) {
  Object.assign(byId("notice"), { textContent: text, hidden: text === "" });
}
