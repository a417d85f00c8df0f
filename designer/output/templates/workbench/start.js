// Opening and saving, and what each control does.

function showOpened({ name, text, version, ...lists }) {
  Object.assign(listing, lists);
  Object.assign(state, { name, version, savedText: text });
  byId("spec-choice").replaceChildren(...[...new Set([...listing.specs, name])].map((x) => option(x)));
  byId("spec-choice").value = byId("save-name").value = name;
}

async function openSpec(name, layers = null) {
  const opened = await post("open", { name });
  showOpened(opened);
  setText(opened.text);
  Object.assign(state, { layers, changes: {}, setting: null });
  edited();
}

async function chooseSpec() {
  const name = byId("spec-choice").value;
  byId("spec-choice").value = state.name;
  if (!isUnsaved() || confirm(`The changes to ${state.name} are not saved. Leave them?`)) await openSpec(name);
}

async function save() {
  await settled();
  const typed = byId("save-name").value.trim();
  const name = /\.toml$/i.test(typed) ? typed : `${typed}.toml`;
  showOpened(await post("save", { name, text: state.text, version: name === state.name ? state.version : "" }));
  edited();
}

async function addedToFolder(name) {
  edited();
  await settled();
  byId("saved").textContent = `${name} is in the folder; pick it with + beside its field`;
}

const on = (id, type, work) => byId(id).addEventListener(type, action(work));
on("spec-choice", "change", chooseSpec);
on("save-form", "submit", save);
on("show-form", "click", () => showAsText(false));
on("show-text", "click", () => showAsText(true));
on("text", "input", () => {
  setText(byId("text").value);
  edited(PAUSE);
});
on("add-file", "click", () => byId("upload").click());
on("upload", "change", async ({ target }) => target.files[0] && addedToFolder(await upload(target.files[0])));
takeDrops(document.body, addedToFolder);
on("add-layer", "click", addLayer);
on("pin", "click", () => pin(draft()));
for (const node of document.querySelectorAll("[data-download]")) node.addEventListener("click", action(() => download(node.dataset.download, draft())));
on("design", "click", () => run("design"));
on("pareto-form", "submit", () => run("pareto", { objectives: `${byId("first-objective").value},${byId("second-objective").value}` }));
on("sweep-form", "submit", sweep);
on("cancel", "click", () => running && post("job", { id: running, cancel: true }));
addEventListener("beforeunload", (event) => isUnsaved() && event.preventDefault());

action(async () => {
  const before = JSON.parse(sessionStorage.getItem("workbench")) ?? {};
  state.pins = before.pins ?? [];
  try {
    await openSpec(before.name ?? null, before.layers);
  } catch (error) {
    if (!before.name) throw error;
    await openSpec(null);
  }
})();
