// The job: a form drawn from the fields that the server lists, and the same spec as text.

let fields = [];
let formLayout = "";
const unfolded = new Set();
const inputOf = (key) => byId(`field-${key}`);

function showSpec(groups) {
  if (byId("text").value !== state.text) byId("text").value = state.text;
  byId("form").inert = !groups;
  if (!groups) return;
  fields = groups.flatMap((group) => group.fields);
  const layout = JSON.stringify([state.name, fields.map((field) => field.key), listing.files, state.setting?.materials]);
  if (layout !== formLayout) {
    const typing = document.activeElement?.id.startsWith("field-") ? [document.activeElement.id, document.activeElement.value] : null;
    refill(byId("form"), groups.map(groupOf));
    if (typing && byId(typing[0])) byId(typing[0]).value = typing[1];
  }
  formLayout = layout;
  for (const field of fields) {
    const input = inputOf(field.key);
    if (input !== document.activeElement) input.value = field.choices.length ? field.value.toLowerCase() : field.value;
    if (field.value) input.closest("details")?.setAttribute("open", "");
    input.title = field.is_list ? field.value : "";
  }
  offerToSweep(groups);
}

/** The key that was chosen stays chosen. At first it is the size of the load. */
function offerToSweep(groups) {
  const select = byId("sweep-key");
  const chosen = select.dataset.spec === state.name && select.value;
  const varied = groups.flatMap(({ title, fields }) => fields.filter((x) => !x.offers && !x.choices.length && x.key !== "title").map((x) => [x, title]));
  select.replaceChildren(...varied.map(([field, title]) => option(field.key, `${title}: ${field.label.toLowerCase()}`)));
  const isFirstChoice = ([field]) => field.value && /_range$|initial_depth$/.test(field.key);
  select.value = (varied.find(([field]) => field.key === chosen) ?? varied.find(isFirstChoice) ?? varied[0])[0].key;
  select.dataset.spec = state.name;
}

function groupOf({ title, fields }) {
  const isShown = (field) => field.usual || field.value;
  const folded = fields.filter((field) => !isShown(field));
  const toggle = (event) => (event.target.open ? unfolded.add(title) : unfolded.delete(title));
  const more = html("details", { toggle, ...(unfolded.has(title) ? { open: "" } : {}) }, html("summary", { "aria-label": `More on: ${title}` }, "More"), folded.map(fieldOf));
  return html("fieldset", {}, html("legend", {}, title), fields.filter(isShown).map(fieldOf), folded.length > 0 && more);
}

function change(key, value, pause = 0) {
  state.changes[key] = value;
  edited(pause);
}

function fieldOf(field) {
  const id = `field-${field.key}`;
  const common = { id, "aria-describedby": `error-${field.key}` };
  const input = field.choices.length
    ? html("select", { ...common, change: () => change(field.key, input.value) }, option("", "–"), field.choices.map((x) => option(x)))
    : html("input", { ...common, placeholder: field.example && `e.g. ${field.example}`, spellcheck: "false", autocomplete: "off", input: () => change(field.key, input.value, PAUSE) });
  input.value = field.value;
  const error = html("p", { id: `error-${field.key}`, class: "error", role: "alert", hidden: "" });
  const row = html("div", { class: "field" }, html("label", { for: id }, field.label), html("div", { class: "entry" }, input, field.offers && pickerOf(field)), error);
  if (field.offers === "files") takeDrops(row, (name) => pick(field, name));
  return row;
}

function pickerOf(field) {
  const names = { ...listing, materials: state.setting?.materials ?? [] }[field.offers];
  const chosen = (event) => {
    if (event.target.value) pick(field, event.target.value);
    event.target.value = "";
  };
  return html("select", { id: `pick-${field.key}`, class: "pick", "aria-label": `Pick for: ${field.label}`, change: chosen }, option("", "+"), names.map((x) => option(x)));
}

/** A name is added to a list, or replaces a single value. A file of loads replaces the loads that it stands for. */
function pick(field, name) {
  const input = inputOf(field.key);
  const before = input.value.trim() || (field.offers === "files" ? "builtin" : "");
  input.value = field.is_list && before ? `${before}, ${name}` : name;
  const load = field.key.match(/^(load.*\.)(history|spectrum)$/)?.[1];
  const isReplaced = (key) => key !== field.key && key.startsWith(load) && /range|amplitude|_stress$|_pressure$|ratio|history|spectrum/.test(key);
  for (const other of fields.filter((x) => load && x.value && isReplaced(x.key))) state.changes[other.key] = "";
  change(field.key, input.value);
}

function takeDrops(node, added) {
  const over = (event) => {
    if (!event.dataTransfer.types.includes("Files")) return;
    event.preventDefault();
    node.classList.add("dropping");
  };
  const drop = (event) => {
    node.classList.remove("dropping");
    const [file] = event.dataTransfer.files;
    if (!file) return;
    event.preventDefault();
    event.stopPropagation();
    action(async () => added(await upload(file)))();
  };
  filled(node, { dragover: over, dragleave: () => node.classList.remove("dropping"), drop }, []);
}

async function upload(file) {
  if (file.size > LIMITS.upload) throw new Refusal(`${file.name} is over the limit of ${LIMITS.upload / 1e6} MB. Copy it into the folder yourself.`);
  const { name, files } = await post("upload", file, { name: file.name });
  listing.files = files;
  return name;
}

/** Beside the field or the layer that it concerns, and otherwise above the form. */
function showError(error) {
  for (const node of document.querySelectorAll(".error")) say(node.id, "");
  for (const node of document.querySelectorAll("[aria-invalid]")) node.removeAttribute("aria-invalid");
  if (!error) return;
  showStale("No answer until the error is mended.");
  const key = error.key ?? "";
  if (/^layer/.test(key)) {
    byId(`thickness-${key.split(" ")[1] - 1}`)?.setAttribute("aria-invalid", "true");
    return say("layer-error", error.text);
  }
  const names = (field) => error.file && field.offers === "files" && field.value.includes(error.file);
  const field = fields.find((x) => x.key === key) ?? fields.find((x) => x.key.startsWith(`${key}.`) || names(x));
  if (!field || byId("form").hidden || byId("form").inert) return say("spec-error", error.text);
  inputOf(field.key).setAttribute("aria-invalid", "true");
  inputOf(field.key).closest("details")?.setAttribute("open", "");
  say(`error-${field.key}`, error.cause);
}

async function showAsText(asText) {
  await settled();
  [byId("form").hidden, byId("text").hidden] = [asText, !asText];
  byId("show-form").setAttribute("aria-pressed", !asText);
  byId("show-text").setAttribute("aria-pressed", asText);
  edited();
}
