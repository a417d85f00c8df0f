// What every page draws with: elements and charts that never read their text as markup.

const byId = (id) => document.getElementById(id);
const INK = "#1c2733";
const MUTED = "#5b6877";

/** A part that fails leaves the others working. */
function guarded(part) {
  try {
    part();
  } catch (error) {
    console.error(error);
  }
}

function filled(node, attributes, children) {
  for (const [name, value] of Object.entries(attributes)) {
    if (typeof value === "function") node.addEventListener(name, value);
    else node.setAttribute(name, value);
  }
  node.append(...children.flat(Infinity).filter((child) => child || child === 0));
  return node;
}

const html = (tag, attributes, ...children) => filled(document.createElement(tag), attributes, children);
const svg = (tag, attributes, ...children) =>
  filled(document.createElementNS("http://www.w3.org/2000/svg", tag), attributes, children);

/** Plotly reads tags and entities in every label. */
const literal = (text) => text.replace(/[&<>%]/g, (character) => `&#${character.charCodeAt(0)};`);

const NUMBER_FORMATS = [1, 2, 3, 4].map(
  (digits) => new Intl.NumberFormat("en-US", { minimumSignificantDigits: digits, maximumSignificantDigits: digits, roundingMode: "halfEven" }),
);

/** Rounds as Python does, from the exact value with ties to even, so that a figure reads the same all over the page. */
function rounded(value, digits = 3) {
  if (value == null || Number.isNaN(value)) return "–";
  const size = Math.abs(value.toPrecision(digits));
  if (size === 0) return "0";
  if (size < 1e-4 || size >= 1e9) return value.toExponential(digits - 1).replace("e+", "e");
  return NUMBER_FORMATS[digits - 1].format(value.toPrecision(25));
}

function axis(title, more = {}) {
  const lines = { gridcolor: "#e9edf2", linecolor: "#9aa7b5", showline: true, zeroline: false, ticks: "outside" };
  return { title: { text: literal(title), standoff: 8, font: { size: 13 } }, automargin: true, tickcolor: "#9aa7b5", ...lines, ...more };
}

function plot(id, traces, layout) {
  const node = byId(id);
  const fresh = !node.data;
  const common = {
    font: { family: getComputedStyle(node).fontFamily, size: 13, color: INK },
    margin: { l: 60, r: 16, t: 30, b: 48 },
    hovermode: "closest",
    hoverlabel: { bgcolor: "#fff", bordercolor: "#9aa7b5", font: { color: INK }, align: "left" },
    legend: { orientation: "h", x: 0, y: 1.01, yanchor: "bottom" },
  };
  const config = { responsive: true, displaylogo: false, showTips: false, modeBarButtons: [["toImage", "resetScale2d"]] };
  Plotly.react(node, traces, { ...common, ...layout }, config);
  if (fresh) node.on("plotly_afterplot", () => makeScalable(node));
  makeScalable(node);
  return node;
}

/** Plotly does not redraw for the printed page; with a viewBox, the style sheet can scale the chart to it. */
function makeScalable(node) {
  for (const layer of node.querySelectorAll(".main-svg")) {
    const [width, height] = [layer.getAttribute("width"), layer.getAttribute("height")];
    if (!width) continue;
    layer.setAttribute("viewBox", `0 0 ${width} ${height}`);
    node.style.setProperty("--shape", `${width} / ${height}`);
  }
}

const SYMBOLS = { dots: "circle", open: "triangle-right-open", marks: "diamond" };
const plainValues = (values) => values.map((value) => (typeof value === "string" ? literal(value) : value));

function traceOf({ name, x, y, colour, style, texts }, bars) {
  const number = (side, values) => (typeof values[0] === "string" ? `%{${side}}` : `%{${side}:,.3r}`);
  const hovertemplate = `${texts ? "%{hovertext}<br>" : ""}${number("x", x)}, ${number("y", y)}`;
  const common = { name: literal(name), x: plainValues(x), y, showlegend: name !== "", hovertext: texts?.map(literal), hovertemplate };
  if (style === "bars") return { ...common, type: "bar", marker: { color: colour }, width: bars };
  if (SYMBOLS[style]) return { ...common, mode: "markers", marker: { color: colour, size: 9, symbol: SYMBOLS[style] } };
  const line = { color: colour, width: style === "thin" ? 1 : 2, dash: { dashed: "dash", thin: "dot" }[style] };
  return { ...common, mode: style === "joined" && x.length <= 40 ? "lines+markers" : "lines", line: { ...line, shape: style === "steps" ? "vh" : "linear" } };
}

/** A map with one colour for each kind of cell, and an empty trace for each, to name it in the legend. */
function mapTraces({ x, y, kinds, texts, legend }) {
  const colorscale = legend.flatMap(([, colour], at) => [at, at + 1].map((end) => [end / legend.length, colour]));
  const gap = x.length * y.length <= 900 ? 1 : 0;
  const map = { type: "heatmap", x: plainValues(x), y: plainValues(y), z: kinds, zmin: -0.5, zmax: legend.length - 0.5, colorscale, showscale: false };
  const hover = { hovertext: texts.map((row) => row.map(literal)), hovertemplate: "%{x}, %{y}<br>%{hovertext}<extra></extra>" };
  const keys = legend.map(([name, color]) => ({ name: literal(name), x: [null], y: [null], mode: "markers", marker: { color, size: 13, symbol: "square" } }));
  return [{ ...map, ...hover, xgap: gap, ygap: gap }, ...keys];
}

function axisOf({ title, log, names }, values) {
  if (names) return axis(title, { type: "category" });
  if (!log) return axis(title);
  const positive = values.filter((value) => value > 0);
  const decades = Math.log10(Math.max(...positive) / Math.min(...positive));
  const ticks = decades > 2.5 ? { dtick: decades > 8 ? 2 : 1 } : decades > 0.9 ? { dtick: "D2" } : {};
  return axis(title, { type: "log", minorloglabels: "complete", ...ticks });
}

/** A chart that `designer.output.charts` describes. */
function drawChart({ id, x, y, series, bars, cells }) {
  const traces = cells ? mapTraces(cells) : series.map((one) => traceOf(one, bars));
  const [across, up] = ["x", "y"].map((side) => traces.flatMap((trace) => trace[side]));
  return plot(id, traces, { showlegend: true, xaxis: axisOf(x, across), yaxis: axisOf(y, up) });
}
