// The report's data, its pins, and the figures that it can compare.

const data = JSON.parse(byId("data").textContent);
const materialColours = new Map(data.colours);
const designNames = new Map(data.designs.map((design, index) => [design.id, data.names[index]]));
const nameOf = (design) => designNames.get(design.id);
const onPart = data.partRows !== null;
const PIN_COLOURS = ["#14508c", "#c8501e", "#1d7f56", "#8440a8", "#a37a00", "#c22d72", "#0b8a9c", "#4b4b4b"];

/** Pinned designs in order, the first being the reference: the number of each in `data.designs`, and its colour. */
let pins = [];
const pinListeners = [];

function setPins(next) {
  pins = next;
  pinListeners.forEach(guarded);
}

function togglePin(index) {
  if (pins.some((pin) => pin.index === index)) return setPins(pins.filter((pin) => pin.index !== index));
  const free = PIN_COLOURS.find((colour) => !pins.some((pin) => pin.colour === colour));
  setPins([...pins, newPin(index, free ?? PIN_COLOURS[pins.length % PIN_COLOURS.length])]);
}

function newPin(index, colour) {
  const pieces = data.layers[index].map((number) => data.pieces[number]);
  return { index, colour, pieces, design: data.designs[index], remarks: data.remarks[index] ?? {} };
}

const indexOfId = (id) => data.designs.findIndex((design) => design.id === id);

const swatch = (name) => html("span", { class: "swatch", style: `background: ${materialColours.get(name)}` });
const pinName = (pin) => html("span", {}, html("span", { class: "key", style: `background: ${pin.colour}` }), nameOf(pin.design));
const clipped = (text, length) => (text.length > length ? `${text.slice(0, length - 1)}…` : text);
const sum = (values) => values.reduce((total, value) => total + value, 0);
const thickness = (design) => +sum(design.layers.map((layer) => layer.thickness_mm)).toPrecision(12);

/** Whether a figure has no value because the crack stops. */
function stopsIn(key, design) {
  if (key === "life_cycles_fe") return design.arrested_fe;
  if (key === "life_in_service" && !data.serviceUnit) return false;
  if (key === "tolerance") return design.tolerance?.life_cycles_min === null;
  return design.arrested && /^(life|variance)_/.test(key);
}

/** What can be plotted or compared. `better` is the direction in which a figure improves, where it has one. */
const FIGURES = [
  ["life_cycles", "Mean life", "cycles", 1],
  ["life_in_service", "Mean life in service", data.serviceUnit, 1, (design) => design.life_in_service?.value],
  ["life_cycles_fe", `Mean life ${data.checkedBy}`, "cycles", 1],
  ["life_std_cycles", "Standard deviation of life", "cycles", -1],
  ["variance_cycles2", "Variance of life", "cycles²", -1],
  ["life_1_percent_cycles", "1 % life", "cycles", 1],
  ["life_10_percent_cycles", "10 % life", "cycles", 1],
  ["tolerance", "Least mean life within tolerance", "cycles", 1, (design) => design.tolerance?.life_cycles_min],
  ["life_over_bare", "Life over the bare part's", "", 1, (design) => (design.bare_arrested ? null : design.life_over_bare)],
  ["cautious_over_bare", "Cautious gain over bare", "", 1],
  ["inspection_interval_cycles", "Cycles between inspections", "", 1],
  ["arrest_margin", "Margin of a crack that stops", "× load", 1],
  ["allowable_load_multiple", "Allowable load", "× load", 1],
  ["allowable_flaw_mm", "Allowable flaw", "mm", 1],
  ["specific_strength_knm_per_kg", "Specific strength", "kN·m/kg", 1],
  ["force_n_per_mm", "Force carried", "N/mm", 1],
  ["toughness_mpa_sqrt_m", "Mean toughness", "MPa√m", 1],
  ["mass_kg_per_m2", "Mass", "kg/m²", -1],
  ["cost_per_m2", "Material cost", data.costUnit, -1],
  ["delamination", "Probability of delamination", "", -1],
  ["thickness", "Thickness", "mm", 0, thickness],
  ["layers", "Layers", "", 0, (design) => design.layers.length],
  ...modelFigures(),
]
  .map(([key, label, unit, better, value]) => ({ key, label, unit, better, value: value ?? ((design) => design[key]) }))
  .filter(({ key, value }) => data.designs.some((design) => (key === "delamination" ? value(design) : value(design) != null || stopsIn(key, design))));
const PLOTTED = FIGURES.filter(({ value }) => data.designs.some((design) => value(design) != null));

function modelFigures() {
  const units = new Map(data.designs.flatMap((design) => Object.entries(design.models ?? {}).map(([name, x]) => [name, x.unit])));
  return [...units].flatMap(([name, unit]) => [
    [`model ${name}`, `Model ${name}, mean`, unit, 1, (design) => design.models?.[name]?.mean],
    [`model ${name} 1 %`, `Model ${name}, 1 % quantile`, unit, 1, (design) => design.models?.[name]?.quantiles["0.01"]],
  ]);
}

function shown(figure, design) {
  if (stopsIn(figure.key, design)) return "stops";
  const value = figure.value(design);
  return figure.better || value == null ? rounded(value) : String(value);
}

const titled = ({ label, unit }) => (unit ? `${label} (${unit})` : label);

function offer(select, choices, chosen, changed) {
  select.append(...choices.map((choice) => html("option", { value: choice.key }, choice.label)));
  if (choices.some((choice) => choice.key === chosen)) select.value = chosen;
  select.addEventListener("change", changed);
}
