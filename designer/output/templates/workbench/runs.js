// A design, a front or a sweep: its progress, and what it found.

const POLL = 200; // ms
let running = null;

/** The spec that what is shown was found for. */
let foundFor = null;

async function run(kind, options) {
  await settled();
  const source = draft();
  const { id } = await post("start", { ...source, kind, ...options });
  showRunning(id);
  try {
    let job;
    do {
      await new Promise((resolve) => setTimeout(resolve, POLL));
      job = await post("job", { id });
      showStatus(job.status);
    } while (job.state === "running");
    byId("run-state").textContent = { cancelled: "The run was cancelled.", failed: "The run found nothing." }[job.state] ?? "";
    if (job.state === "failed") throw new Refusal(job.error);
    if (job.state === "done") showFound(kind, job, source);
  } finally {
    showRunning(null);
  }
}

function showRunning(id) {
  running = id;
  byId("progress").hidden = !id;
  for (const name of ["design", "pareto", "sweep"]) byId(name).disabled = Boolean(id);
  if (!id) return;
  byId("run-state").textContent = "";
  showStatus({ text: "Starting" });
  byId("cancel").focus();
}

function showStatus({ text, done, total }) {
  const bar = document.querySelector("progress");
  byId("progress-text").textContent = text;
  if (total) Object.assign(bar, { max: total, value: done });
  else bar.removeAttribute("value");
}

function showFound(kind, { view, command }, source) {
  foundFor = source;
  const isNumber = (at) => (at >= view.headings.indexOf("Life, cycles") ? { class: "number" } : {});
  const rows = view.rows.map(({ cells, layers }) => {
    const name = cells[0];
    const actions = layers && [button("Load", `Load: ${name}`, () => load(layers)), button("Pin", `Pin: ${name}`, () => pin({ ...source, layers }))];
    return html("tr", {}, cells.map((cell, at) => html("td", isNumber(at), cell)), html("td", {}, html("span", { class: "buttons" }, actions)));
  });
  const head = html("tr", {}, view.headings.map((heading, at) => html("th", { scope: "col", ...isNumber(at) }, heading)), html("td", {}));
  const charts = view.charts.map((chart) => ({ ...chart, id: `found-${chart.id}` }));
  byId("found").querySelectorAll(".plot").forEach((node) => Plotly.purge(node));
  refill(
    byId("found"),
    html("p", { id: "found-is-old", class: "warning", hidden: "" }, "The job has changed since this was found. Run it again."),
    html("ul", {}, bullets(view.sentences)),
    html("div", { class: charts.length > 1 ? "columns" : "" }, charts.map(({ id, title }) => html("div", {}, html("h3", {}, title), html("div", { id, class: "plot" })))),
    html("div", { class: "scroll" }, html("table", {}, html("thead", {}, head), html("tbody", {}, rows))),
    view.notices.length > 0 && html("div", { class: "caution" }, html("ul", {}, bullets(view.notices))),
    html("p", { class: "small" }, html("code", {}, command)),
  );
  byId("found").hidden = false;
  charts.forEach(drawChart);
  showWhetherFoundIsOld();
  const isUntouched = byId("found-is-old").hidden && state.layers === source.layers;
  if (kind === "design" && view.recommended && isUntouched) {
    byId("run-state").textContent = "The recommended stack is now in the editor.";
    setLayers(view.recommended, "design");
  } else byId("search").scrollIntoView();
}

function showWhetherFoundIsOld() {
  if (!foundFor) return;
  const isOld = foundFor.text !== state.text || Object.keys(state.changes).length > 0;
  byId("found").classList.toggle("stale", isOld);
  byId("found-is-old").hidden = !isOld;
}

function sweep() {
  const vary = [`${byId("sweep-key").value}=${byId("sweep-values").value}`];
  const layers = byId("sweep-kind").value === "design" ? { layers: null } : {};
  return run("sweep", { vary, points: Number(byId("sweep-points").value), ...layers });
}
