// The page shows the state that the server keeps, and tells the server what the user does.

import { find, make, showProgress } from "./dom.js";
import { showInputs } from "./form.js";
import { chooseTab, showResults } from "./results.js";
import { act, follow } from "./server.js";

const state = { stale: [] };
const start = find("#start");
let [busySince, isSizing] = [0, false];

/** Do an action, and show its refusal if it has one. Return whether it was done. */
async function tell(action, body) {
  const refusal = await act(action, body);
  find("#refusal").hidden = !refusal;
  find("#refusal span").textContent = refusal;
  return !refusal;
}

function showLibrary({ folder, files, examples, profiles }) {
  const choice = (action, name, more) => {
    const onclick = () => tell(action, { name }).finally(() => start.close());
    return make("button", { onclick }, name, more && make("small", {}, more));
  };
  find("#folder").textContent = files.length ? `In ${folder}` : `There is no study in ${folder} yet.`;
  find("#studies").replaceChildren(...files.map((name) => choice("open", name)));
  find("#examples").replaceChildren(...examples.map(([name, title]) => choice("example", name, title)));
  const places = profiles.map((name) => make("option", { value: name }, `by the profile ${name}`));
  if (!find("#profile").length) find("#profile").append(make("option", { value: "" }, "on this computer"), ...places);
}

function showDraft(draft) {
  document.title = `${draft.file} · hydrospindle`;
  find("#bench").hidden = false;
  find("#file").textContent = draft.file;
  find("#unsaved").hidden = !draft.is_unsaved;
  find("#conflict").hidden = !(draft.is_outdated && draft.is_unsaved);
  find("#undo").disabled = !draft.can_undo;
  find("#save").disabled = !draft.is_unsaved;
  find("#pin").disabled = false;
  find("#chooser").hidden = draft.bearings.length < 2;
  find("#chooser select").replaceChildren(...draft.bearings.map((name) => make("option", { value: name, selected: name === draft.bearing }, name)));
  showInputs(draft);
}

function showWork() {
  const { progress, draft, run } = state;
  const isBusy = Boolean(progress && !progress.is_stopped);
  busySince = isBusy ? busySince || Date.now() : 0;
  const seconds = isBusy ? Math.floor((Date.now() - busySince) / 1000) : 0;
  const running = run?.state === "running" ? `Run: ${run.text}` : "";
  const idle = draft?.problems.some((each) => !each.is_mild) ? "Not solved: an input has an error." : running;
  const text = find("#progress span");
  text.title = text.textContent = progress ? `${progress.text}${seconds > 2 ? ` (${seconds} s)` : ""}` : idle;
  find("#progress progress").hidden = find("#cancel").hidden = !isBusy;
  find("#solve").hidden = !(progress?.is_stopped && draft && state.stale.length);
  showProgress(find("#progress progress"), progress?.fraction);
  find("#run").disabled = !draft || run?.state === "running";
}

function changed(parts) {
  const wasRunning = state.run?.state === "running";
  Object.assign(state, parts);
  state.stale ??= [];
  if (parts.library) showLibrary(state.library);
  if (parts.draft) showDraft(state.draft);
  if (parts.progress?.is_error) {
    find("#refusal").hidden = false;
    find("#refusal span").textContent = parts.progress.text;
  }
  isSizing &&= !parts.draft && !state.progress?.is_stopped;
  if (!state.draft && !start.open && !isSizing && !parts.progress?.is_error) start.showModal();
  if (wasRunning && state.run.state !== "running") chooseTab("report");
  showWork();
  if (state.draft) showResults(state);
}

function openTab(name) {
  chooseTab(name);
  showResults(state);
}

const clicks = {
  "#open": () => act("list_files").then(() => start.showModal()),
  "#undo": () => tell("undo"),
  "#pin": () => tell("pin"),
  "#pinned button": () => tell("unpin"),
  "#save": () => tell("save"),
  "#run": async () => (await tell("run", { profile: find("#profile").value })) && openTab("report"),
  "#running button": () => tell("stop_run"),
  "#cancel": () => tell("cancel"),
  "#solve": () => tell("solve"),
  "#merge": () => tell("reload", { keep_changes: true }),
  "#discard": () => tell("reload", { keep_changes: false }),
  "#reset": () => tell("move", { key: null }),
  "#refusal button": () => (find("#refusal").hidden = true),
};
for (const [selector, onclick] of Object.entries(clicks)) find(selector).onclick = onclick;
for (const each of document.querySelectorAll("[role=tab]")) each.onclick = () => openTab(each.dataset.tab);
find("#chooser select").onchange = ({ target }) => tell("choose", { bearing: target.value });

find("#requirement").onsubmit = async (event) => {
  event.preventDefault();
  const { oil, adjustable, ...given } = Object.fromEntries(new FormData(event.target));
  const refusal = await act("size", { given, oil, adjustable: Boolean(adjustable) });
  find("#requirement .problem").textContent = refusal;
  isSizing = !refusal;
  if (isSizing) start.close();
};

addEventListener("keydown", (event) => {
  if (!(event.ctrlKey || event.metaKey) || event.key !== "s") return;
  event.preventDefault();
  document.activeElement.blur();
  tell("save");
});

// The cookie has the token now, so it need not stay in the address for others to see.
history.replaceState(null, "", location.pathname);
setInterval(showWork, 1000);
follow(changed);
