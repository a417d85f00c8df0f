// What the page holds, and how it asks the server. One question about the figures is open at a time.

const TOKEN = new URLSearchParams(location.search).get("token");
const PAUSE = 250; // ms of typing, after which the figures follow

/**
 * The spec's `text` is the `base` with the form's edits `applied`; it does not hold the `changes` yet. Edits always
 * start from the base, so a field that is emptied and typed again keeps its place and its comment.
 * `answer` is null unless it is current.
 */
const state = { name: "", text: "", base: "", applied: {}, changes: {}, savedText: "", version: "", layers: null, setting: null, answer: null, pins: [] };
const setText = (text) => Object.assign(state, { text, base: text, applied: {} });
const listing = { specs: [], files: [], processes: [] };

// The drawing of the section reads these, as in the report.
const data = { section: null };
const materialColours = new Map();

class Refusal extends Error {}

async function post(path, body, query = {}) {
  let response;
  try {
    const address = `${path}?${new URLSearchParams({ token: TOKEN, ...query })}`;
    response = await fetch(address, { method: "POST", headers: { "X-Page": "1" }, body: body instanceof Blob ? body : JSON.stringify(body) });
  } catch {
    throw new Refusal("The workbench has stopped. Run 'coatwright serve' again, and open its new address.");
  }
  if (!response.ok) throw new Refusal(response.status === 403 ? await response.text() : "That failed; the terminal says why.");
  if (!response.headers.get("Content-Type").includes("json")) return response.blob();
  const answer = await response.json();
  if (answer.refused) throw new Refusal(answer.refused);
  return answer;
}

function say(id, text) {
  byId(id).textContent = text;
  byId(id).hidden = !text;
}

/** A handler whose refusals are shown at the top of the page. */
const action = (work) => async (event) => {
  if (event?.type === "submit") event.preventDefault();
  say("message", "");
  try {
    await work(event);
  } catch (error) {
    if (!(error instanceof Refusal)) throw error;
    say("message", error.message);
  }
};

const draft = () => ({ name: state.name, text: state.text, layers: state.layers });
const isUnsaved = () => state.text !== state.savedText || Object.keys(state.changes).length > 0;

let edits = 0;
let answered = 0;
let asking = null;
let timer = null;

/** Called on every edit. From then on the figures on the page count as old. */
function edited(pause = 0) {
  edits += 1;
  state.answer = null;
  showStale("Working…");
  showWhatIsOld();
  clearTimeout(timer);
  timer = setTimeout(action(settled), pause);
}

/** Resolves once the server has answered the latest edit. */
async function settled() {
  while (answered < edits) await (asking ??= ask().finally(() => (asking = null)));
}

async function ask() {
  const [asked, sent, changes] = [edits, { ...draft(), text: state.base }, { ...state.applied, ...state.changes }];
  const found = await post("answer", { ...sent, changes });
  if (state.base === sent.text && state.name === sent.name) {
    Object.assign(state, { text: found.text, applied: changes });
    for (const [key, value] of Object.entries(changes)) if (state.changes[key] === value) delete state.changes[key];
  }
  answered = asked;
  if (asked < edits) return;
  state.layers ??= found.layers ?? null;
  state.setting = found.setting ?? state.setting;
  state.answer = found.answer;
  for (const [name, colour] of state.setting?.colours ?? []) materialColours.set(name, colour);
  showSpec(found.form);
  showLayers();
  showError(found.error);
  showAnswer();
  showWhatIsOld();
  remember();
}

/** So that reloading the page keeps the stack and the pins. */
function remember() {
  sessionStorage.setItem("workbench", JSON.stringify({ name: state.name, layers: state.layers, pins: state.pins }));
}

function showWhatIsOld() {
  byId("saved").textContent = isUnsaved() ? "Changes are not saved" : state.version ? "Saved" : "An example, not yet saved";
  showPins();
  showWhetherFoundIsOld();
}

/** Replaces the children of a node, and gives the focus back to the control that has the same id. */
function refill(node, ...children) {
  const focused = node.contains(document.activeElement) ? document.activeElement : null;
  const caret = focused?.selectionStart;
  node.replaceChildren(...children.flat(Infinity).filter(Boolean));
  const again = focused?.id && byId(focused.id);
  if (!again) return;
  again.focus();
  if (caret != null) again.setSelectionRange(caret, caret);
}

const option = (value, text = value) => html("option", { value }, text);

function button(text, label, work, more = {}) {
  return html("button", { type: "button", "aria-label": label, title: label, click: action(work), ...more }, text);
}
