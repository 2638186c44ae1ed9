// The tabs of results: figures beside the pinned ones, warnings, charts, and the report.

import { drawCurves, drawMap, drawResponse, drawSleeve } from "./charts.js";
import { find, make, showProgress } from "./dom.js";
import { act } from "./server.js";

const panelOf = (name) => find(`[data-panel=${name}]`);
let tab = sessionStorage.getItem("tab") ?? "point";
let axis = sessionStorage.getItem("axis");
// What each chart was last drawn from, as drawing takes far longer than the rest.
const drawn = new Map();

function drawIfNew(place, draw, ...sources) {
  if (drawn.get(place)?.every((each, index) => each === sources[index])) return;
  drawn.set(place, sources);
  // The figures are painted first, and a chart that has been overtaken meanwhile is not drawn.
  requestAnimationFrame(() => setTimeout(() => drawn.get(place) === sources && draw(place, ...sources)));
}

function tile(figure, pinned, isLate) {
  const before = pinned?.figures.find((each) => each.label === figure.label && each.unit === figure.unit);
  let comparison = "";
  if (before) {
    const percent = 100 * (figure.value / before.value - 1);
    const hasPercent = before.value > 0 && !figure.is_temperature;
    const change = `${percent > 0 ? "+" : "−"}${Math.abs(percent).toFixed(Math.abs(percent) < 10 ? 1 : 0)} %`;
    // Two figures that differ by under 1 % may be rounded far apart, so only the change is given.
    if (before.text === figure.text || (hasPercent && Math.abs(percent) < 0.05)) comparison = "as pinned";
    else if (hasPercent) comparison = Math.abs(percent) < 1 ? change : `${change} on ${before.text}`;
    else comparison = `was ${before.text}`;
  }
  const value = make("strong", {}, figure.text, make("small", {}, ` ${figure.unit}`));
  const own = make("div", { className: isLate ? "stale" : "" }, make("span", {}, figure.label), value, make("em", {}, comparison));
  own.dataset.figure = figure.label;
  return own;
}

function showSummary(place, summary, pinned, isOpen, late = []) {
  const figures = summary?.figures ?? [];
  find(".figures", place).replaceChildren(...figures.map((each) => tile(each, pinned, late.includes(each))));
  const warnings = (summary?.warnings ?? []).map(({ title, meaning, where, serious }) =>
    make("details", { className: serious ? "serious" : "", open: isOpen || !figures.length }, make("summary", {}, title), `${meaning} `, where && make("em", {}, where)),
  );
  const none = make("p", { className: "clear" }, "No warnings.");
  find(".warnings", place).replaceChildren(...(warnings.length || !summary ? warnings : [none]));
  const note = find(":scope > .note", place);
  if (note) note.textContent = summary?.caption ?? "";
}

function showPoint({ point, drawing: sketch, checks, curves, study, pinned, stale }) {
  const place = panelOf("point");
  // The checks add the load capacity, which stays in its place until it is solved again.
  const isChecked = checks && !stale.includes("checks");
  const has = (summary, figure) => summary.figures.find((each) => each.label === figure.label);
  const late = point?.figures.length && checks && !isChecked ? checks.figures.filter((each) => !has(point, each)) : [];
  const figures = late.length ? checks.figures.map((each) => has(point, each) ?? each) : point?.figures;
  showSummary(place, isChecked ? checks : point && { ...point, figures }, pinned?.checks ?? pinned?.point, false, late);
  const elsewhere = stale.includes("study") ? [] : (study?.warnings ?? []).filter((each) => each.serious);
  const titles = [...new Set(elsewhere.map((each) => each.title.toLowerCase()))].join("; ");
  find(".clear", place)?.replaceChildren("No warnings at this point.", titles && ` But see “All points”: ${titles}.`);
  find(".clear", place)?.classList.toggle("qualified", Boolean(titles));
  const [drawing, map] = place.querySelectorAll("figure");
  [drawing.hidden, map.hidden] = [!sketch, !point?.map];
  find("figcaption", drawing).textContent = sketch?.caption ?? "";
  find("figcaption", map).textContent = point?.recesses ?? "";
  if (sketch) drawIfNew(find("#drawing"), (image, svg) => (image.src = `data:image/svg+xml,${encodeURIComponent(svg)}`), sketch.svg);
  if (point?.map) drawIfNew(find("#map"), drawMap, point.map);
  panelOf("curves").hidden = !curves;
  if (curves) showCurves(curves, pinned?.curves);
}

function showCurves(curves, pinned) {
  const chart = curves.charts.find((each) => each.label === axis) ?? curves.charts[0];
  const choose = (label) => () => {
    sessionStorage.setItem("axis", (axis = label));
    showCurves(curves, pinned);
  };
  const buttons = curves.charts.map((each) => make("button", { ariaPressed: `${each === chart}`, onclick: choose(each.label) }, each.label));
  const key = "A red point has a serious warning, and a missing one has no solution.";
  find("#axes").replaceChildren("Curves through this point, against ", ...buttons, make("span", { className: "note" }, key));
  drawIfNew(find(".charts", panelOf("curves")), drawCurves, chart, pinned?.charts.find((each) => each.title === chart.title));
}

function showSleeve({ sleeve, stale }) {
  find("#solid").hidden = !sleeve;
  const instead = stale.includes("sleeve") ? "" : "Rigid segments have no stress to show.";
  find(".note", panelOf("sleeve")).textContent = sleeve?.caption ?? instead;
  if (sleeve) drawIfNew(find("#solid"), drawSleeve, sleeve);
}

function showSpindle({ spindle, pinned }) {
  const place = panelOf("spindle");
  showSummary(place, spindle, pinned?.spindle, false);
  find(".charts", place).hidden = !spindle;
  find("#response").hidden = !spindle?.response;
  const before = pinned?.spindle?.charts.find((each) => each.title === spindle?.charts[0].title);
  if (spindle) drawIfNew(find(".charts", place), drawCurves, spindle.charts[0], before);
  if (spindle?.response) drawIfNew(find("#response"), drawResponse, spindle.response, pinned?.spindle?.response);
}

function showReport({ run, report }) {
  const isRunning = run?.state === "running";
  const endings = { failed: "The run failed. What it printed says why.", cancelled: "The run was cancelled. The next one takes up what it has finished." };
  find("#running").hidden = !isRunning && !endings[run?.state];
  find("#running progress").hidden = find("#running button").hidden = !isRunning;
  find("#running span").textContent = isRunning ? run.text : (endings[run?.state] ?? "");
  showProgress(find("#running progress"), run?.fraction);
  find("#log").hidden = !run;
  find("#log pre").textContent = run?.log ?? "";
  if (run && find("#log").dataset.state !== run.state) find("#log").open = run.state !== "finished";
  find("#log").dataset.state = run?.state;
  find("#log pre").scrollTop = find("#log pre").scrollHeight;

  const [frame, isShown] = [find("iframe"), report && !isRunning];
  const address = (file) => `results/${[report.folder, ...file.split("/")].map(encodeURIComponent).join("/")}`;
  const links = isShown ? report.files.map((file) => make("a", { href: address(file), target: "_blank" }, file.split("/").pop())) : [];
  const outdated = isShown && !report.is_current && make("span", { className: "tag" }, "Out of date: the study has changed since this run");
  const none = !report && !run && "There is no report yet. Run saves the study, solves all of it, and opens the report here.";
  find("#files").replaceChildren(...[outdated, none, ...links].filter(Boolean));
  frame.hidden = !isShown;
  const source = isShown && `${address(report.files[0])}?made=${report.time}`;
  if (source && frame.getAttribute("src") !== source) frame.src = source;
}

const TABS = {
  point: showPoint,
  study: ({ study, pinned }) => showSummary(panelOf("study"), study, pinned?.study, true),
  sleeve: showSleeve,
  spindle: showSpindle,
  report: showReport,
};

export function chooseTab(name) {
  sessionStorage.setItem("tab", (tab = name));
  act("look_at", { panel: { point: "checks" }[name] ?? name });
}

/** Show the chosen tab. Each tab's button counts the serious warnings behind it. */
export function showResults(state) {
  const exists = (name) => name === "report" || Boolean(state[name]) || state.stale.includes(name);
  const shown = exists(tab) ? tab : Object.keys(TABS).find(exists);
  for (const each of document.querySelectorAll("[data-tab]")) {
    const name = each.dataset.tab;
    each.hidden = each.role === "tab" ? !exists(name) : name !== shown;
    if (each.role !== "tab") continue;
    each.ariaSelected = `${name === shown}`;
    each.dataset.count = (!state.stale.includes(name) && state[name]?.warnings?.filter((one) => one.serious).length) || "";
  }
  for (const each of document.querySelectorAll("[data-panel]")) each.classList.toggle("stale", state.stale.includes(each.dataset.panel));
  find("#pinned").hidden = !state.pinned || shown === "report";
  find("#pinned span").textContent = `Compared with the pinned design (dashed): ${state.pinned?.changes.join("; ") || "nothing has changed yet"}.`;
  TABS[shown](state);
}
