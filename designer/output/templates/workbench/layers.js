// The stack's editor: a row for each layer, and the layers drawn to scale with an edge to drag under each.

const STRIP = { width: 225, top: 16, height: 130, left: 4, right: 146 };
let dragged = null;

/** The thicknesses (mm) that are drawn, and the pixels in a mm. Both stand still while an answer is awaited. */
let drawnSizes = [];
let stripScale = 1;
let isResizing = false;

function setLayers(layers, focus) {
  state.layers = layers;
  edited();
  showLayers();
  if (focus) (byId(focus)?.disabled === false ? byId(focus) : byId("add-layer")).focus();
}

function moveLayer(from, to, focus) {
  const layers = [...state.layers];
  layers.splice(to, 0, ...layers.splice(from, 1));
  setLayers(layers, focus);
}

function addLayer() {
  const { offers, materials, step } = state.setting;
  const thickness = state.layers.at(-1)?.thickness ?? `${trimmed(5 * step)} mm`;
  const material = offers.at(-1)[0] ?? materials[0];
  setLayers([...state.layers, { material, thickness }], `material-${state.layers.length}`);
}

function showLayers() {
  byId("add-layer").disabled = !state.setting || !state.layers;
  if (!state.setting || !state.layers) return refill(byId("layers"));
  byId("heading").textContent = state.setting.heading;
  const substrate = html("li", { class: "muted" }, html("span", { class: "grip", style: "background: var(--substrate); cursor: default" }, "\u00a0"), `${state.setting.substrate}, the substrate`);
  refill(byId("layers"), state.layers.map(layerRow), substrate);
}

function layerRow(layer, at) {
  const [number, last] = [at + 1, state.layers.length - 1];
  const touching = state.setting.offers[at] ?? [];
  const others = [...new Set([layer.material, ...state.setting.materials])].filter((name) => !touching.includes(name));
  const group = (label, names) => names.length > 0 && html("optgroup", { label }, names.map((name) => option(name)));
  const chosen = () => setLayers(state.layers.with(at, { ...state.layers[at], material: material.value }));
  const material = html("select", { id: `material-${at}`, "aria-label": `Material of layer ${number}`, change: chosen }, group("May touch its neighbours", touching), group("Others", others));
  material.value = layer.material;

  const typed = () => {
    state.layers = state.layers.with(at, { ...state.layers[at], thickness: thickness.value });
    edited(PAUSE);
  };
  const thickness = html("input", { id: `thickness-${at}`, "aria-label": `Thickness of layer ${number}`, autocomplete: "off", input: typed, keydown: (event) => stepByKey(event, at, 1) });
  thickness.value = layer.thickness;

  const start = (event) => {
    dragged = at;
    event.dataTransfer.setData("text/plain", layer.material);
  };
  const colour = `background: ${materialColours.get(layer.material) ?? "#fff"}`;
  const grip = html("span", { class: "grip", draggable: "true", style: colour, title: "Drag to reorder", "aria-hidden": "true", dragstart: start, dragend: () => (dragged = null) }, "↕");
  const off = (isOff) => (isOff ? { disabled: "" } : {});
  const row = html(
    "li",
    {
      dragover: (event) => dragged !== null && (event.preventDefault(), row.classList.add("dropping")),
      dragleave: () => row.classList.remove("dropping"),
      drop: (event) => dragged !== null && (event.preventDefault(), moveLayer(dragged, at), (dragged = null)),
    },
    grip,
    material,
    thickness,
    button("↑", `Move layer ${number} up`, () => moveLayer(at, at - 1, at > 1 ? `up-${at - 1}` : "down-0"), { id: `up-${at}`, ...off(at === 0) }),
    button("↓", `Move layer ${number} down`, () => moveLayer(at, at + 1, at + 1 < last ? `down-${number}` : `up-${number}`), { id: `down-${at}`, ...off(at === last) }),
    button("✕", `Remove layer ${number}`, () => setLayers(state.layers.toSpliced(at, 1), "add-layer"), { id: `remove-${at}` }),
  );
  return row;
}

/** The arrow keys change a layer by one step. `up` is 1 where the up arrow thickens it, and −1 where it thins it. */
function stepByKey(event, at, up) {
  const steps = { ArrowUp: up, ArrowDown: -up }[event.key];
  if (!steps || drawnSizes[at] === undefined) return;
  event.preventDefault();
  resize(at, drawnSizes[at] + steps * state.setting.step);
}

function resize(at, size) {
  const { step } = state.setting;
  const snapped = trimmed(Math.max(1, Math.round(size / step)) * step);
  if (snapped === drawnSizes[at]) return;
  drawnSizes[at] = snapped;
  setLayers(state.layers.with(at, { ...state.layers[at], thickness: `${snapped} mm` }));
  drawStrip();
}

function startResizing(event, at) {
  const pixels = byId("strip").firstChild.getBoundingClientRect().width / STRIP.width;
  const [from, size] = [event.clientY, drawnSizes[at]];
  const moved = ({ clientY }) => resize(at, size + (clientY - from) / pixels / stripScale);
  const ended = () => {
    isResizing = false;
    removeEventListener("pointermove", moved);
    drawStrip();
  };
  event.preventDefault();
  isResizing = true;
  addEventListener("pointermove", moved);
  addEventListener("pointerup", ended, { once: true });
}

let drawnFlaw = 0;

function drawStrip() {
  const { width, top, height, left, right } = STRIP;
  const total = drawnSizes.reduce((sum, size) => sum + size, 0);
  if (!isResizing) stripScale = (0.78 * height) / Math.max(total, 1.2 * drawnFlaw);
  const text = (x, y, words, more = {}) => svg("text", { x, y, "font-size": 11, fill: INK, "pointer-events": "none", ...more }, words);
  const [bands, handles] = [[], []];
  let y = top;
  drawnSizes.forEach((size, at) => {
    const [{ material }, thick] = [state.layers[at], size * stripScale];
    bands.push(svg("rect", { x: left, y, width: right - left, height: thick, fill: materialColours.get(material) }));
    if (thick > 12) bands.push(text(left + 26, y + thick / 2 + 4, material.length > 20 ? `${material.slice(0, 19)}…` : material));
    y += thick;
    const slider = { role: "slider", tabindex: 0, "aria-orientation": "vertical", "aria-valuenow": size, "aria-valuemin": 0, "aria-valuemax": trimmed(2 * total), "aria-valuetext": `${size} mm` };
    const events = { pointerdown: (event) => startResizing(event, at), keydown: (event) => stepByKey(event, at, -1) };
    handles.push(
      svg(
        "g",
        { id: `edge-${at}`, class: "handle", "aria-label": `Lower edge of layer ${at + 1}`, ...slider, ...events },
        svg("rect", { x: left, y: y - 6, width: right - left + 16, height: 12, fill: "transparent" }),
        svg("path", { d: `M${left} ${y}H${right}`, ...THIN_LINE }),
        svg("rect", { class: "knob", x: right - 6, y: y - 3.5, width: 18, height: 7, rx: 3.5, fill: "var(--accent)" }),
      ),
    );
    if (thick > 9) bands.push(text(right + 16, y - thick / 2 + 4, `${size} mm`, { fill: MUTED }));
  });
  const under = svg("rect", { x: left, y: top, width: right - left, height, fill: "var(--substrate)" });
  const notch = svg("path", { d: `M${left + 9} ${top}l3.5 ${drawnFlaw * stripScale}l3.5 ${-drawnFlaw * stripScale}z`, fill: "#b3141c" });
  const caption = text(left, 10, "To scale, with the flaw. Drag an edge.", { fill: MUTED });
  const name = text(left + 26, top + height - 9, state.setting.substrate.slice(0, 20));
  refill(byId("strip"), svg("svg", { viewBox: `0 0 ${width} ${top + height}`, role: "group", "aria-label": "The layers, to scale" }, under, bands, name, notch, caption, handles));
}
