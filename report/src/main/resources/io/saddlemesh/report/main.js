// Starts the page: a report has its runs inside, and the dashboard fetches its own.

const data = JSON.parse(byId("data").textContent);
if (data.live) {
  follow(new Page(), data);
} else if (data.solution) {
  showParty(data.solution);
} else {
  if (data.costs) showCosts(data.costs, data.runs);
  if (data.runs.length > 0) new Page().show(data.runs);
}
