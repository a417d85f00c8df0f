// The figures of the stack in the editor, the pinned designs, and downloads.

const PIN_LINES = ["#1d7f56", "#8440a8", "#a37a00", "#c22d72", "#0b8a9c", "#4b4b4b"];
const FILE_ENDS = { recipe: "recipe.json", sheet: "sheet.html", report: "report.html" };
const DOWNLOADS = { recipe: "Recipe", sheet: "Shop sheet", report: "Report" };

function showStale(why) {
  byId("right").classList.toggle("stale", Boolean(why));
  byId("figures").setAttribute("aria-busy", why === "Working…");
  byId("answer-state").textContent = why;
  for (const node of byId("answer-actions").children) node.disabled = Boolean(why);
  byId("figures").hidden = byId("whole").hidden = Boolean(why) && why !== "Working…";
}

const bullets = (texts) => texts.map((text) => html("li", {}, text));

function showAnswer() {
  const { answer } = state;
  if (!answer) return refill(byId("strip"), state.layers && !byId("figures").hidden && byId("strip").firstChild);
  showStale("");
  refill(byId("tiles"), answer.tiles.map(({ label, value, note }) => html("div", {}, html("span", {}, label), html("strong", {}, value), html("span", {}, note))));
  refill(byId("notices").lastChild, bullets(answer.notices));
  byId("notices").hidden = !answer.notices.length;
  byId("sentences").textContent = answer.sentences.join(" ");
  byId("command").textContent = answer.command;
  byId("growth-title").textContent = answer.chart.title;

  drawnSizes = answer.design.layers.map((layer) => layer.thickness_mm);
  drawnFlaw = answer.flaw;
  drawStrip();
  data.section = answer.section;
  refill(byId("whole"), answer.section && wholeSection(answer.design, answer.machined));
  const pinned = state.pins.filter((pin) => pin.text === state.text && pin.stack !== answer.stack);
  drawChart({ ...answer.chart, series: [...answer.chart.series, ...pinned.map((pin) => ({ ...pin.curve, name: pin.label, colour: pin.colour }))] });
}

/** `source` is a spec's name and text, and the layers. */
async function pin(source) {
  const { answer, error } = await post("answer", source);
  if (!answer) throw new Refusal(error.text);
  if (!state.pins.some((x) => x.text === source.text && x.stack === answer.stack)) {
    const number = Math.max(0, ...state.pins.map((x) => x.number)) + 1;
    const colour = PIN_LINES[(number - 1) % PIN_LINES.length];
    state.pins.push({ ...source, number, colour, label: `Pin ${number}`, stack: answer.stack, tiles: answer.tiles, curve: answer.chart.series[0] });
  }
  pinsChanged();
}

function pinsChanged() {
  showPins();
  showAnswer();
  remember();
}

function showPins() {
  const { pins } = state;
  byId("pins").hidden = !pins.length;
  const row = (label, cells) => html("tr", {}, html("th", { scope: "row" }, label), cells.map((cell) => html("td", {}, cell)));
  const isOld = (x) => x.text !== state.text || Object.keys(state.changes).length > 0;
  const head = pins.map((x) => html("th", { scope: "col" }, html("span", { class: "swatch", style: `background: ${x.colour}` }), x.label, isOld(x) && html("span", { class: "warning" }, ", of other inputs")));
  const labels = [...new Set(pins.flatMap((x) => x.tiles.map((tile) => tile.label)))];
  const actions = pins.map((x) => {
    const unpin = () => {
      state.pins = pins.filter((other) => other !== x);
      pinsChanged();
    };
    const downloads = Object.entries(DOWNLOADS).map(([kind, name]) => button(name, `${name} of ${x.label}`, () => download(kind, x)));
    return html("span", { class: "buttons", style: "flex-wrap: wrap; justify-content: start" }, button("Load", `Load ${x.label}`, () => load(x.layers)), downloads, button("Unpin", `Unpin ${x.label}`, unpin));
  });
  const figures = labels.map((label) => row(label, pins.map((x) => x.tiles.find((tile) => tile.label === label)?.value ?? "–")));
  refill(byId("pin-table"), html("table", {}, html("thead", {}, html("tr", {}, html("td", {}), head)), html("tbody", {}, row("Stack", pins.map((x) => x.stack)), figures, row("Use it", actions))));
}

function load(layers) {
  setLayers(layers);
  byId("stack").scrollIntoView({ block: "nearest" });
}

async function download(kind, { name, text, layers }) {
  const href = URL.createObjectURL(await post("download", { name, text, layers, kind }));
  html("a", { href, download: `${name.replace(/\.toml$/i, "")}-${FILE_ENDS[kind]}` }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
}
