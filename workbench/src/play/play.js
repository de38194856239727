// Sends what is typed to the server, and shows the newest answer. All HTML in an answer is escaped there.
import { add, byId, stepper } from "../report/stepper.js";

/**
 * @typedef {Record<"name" | keyof typeof fields, string>} Question
 * @typedef {{ title: string, edits: [start: number, end: number, text: string][] }} Fix
 * @typedef {{ html: string, isError: boolean, places: [start: number, end: number][], fixes: Fix[] }} Diagnostic
 * @typedef {{ extension: string, verdict: string, reading: string | null, diagnostics: Diagnostic[],
 *             starts: string[], bar: string, views: [title: string, html: string][] }} Answer
 */

const fields = {
  text: byId("text", HTMLTextAreaElement),
  input: byId("input", HTMLTextAreaElement),
  notation: byId("notation", HTMLSelectElement),
  empty: byId("empty", HTMLInputElement),
  lookahead: byId("lookahead", HTMLInputElement),
  start: byId("entry", HTMLSelectElement),
};
const [marks, notice, tabs, view, results] = ["marks", "notice", "tabs", "view", "results"].map((id) => byId(id, HTMLElement));
/** @type {{ given: Question | null, examples: { group: string, title: string, question: Question }[] }} */
const { given, examples } = JSON.parse(byId("start", HTMLElement).textContent ?? "");
const page = String(Math.random());
const storageKey = `foresee ${given?.name ?? ""}`;
/** Milliseconds that a question has before a newer one takes its place. */
const PATIENCE = 150;

let name = "grammar";
let extension = "bnf";
let tab = "Parse";
/** @type {Answer["views"]} */
let views = [];
/** @type {ReturnType<typeof stepper> | null} */
let steps = null;
/** Counts the edits. An answer is shown only if none came after its question. */
let edits = 0;
/** @type {{ number: number, since: number, abort: AbortController } | null} */
let pending = null;

function question() {
  const values = Object.entries(fields).map(([key, field]) => [key, field.value]);
  return /** @type {Question} */ ({ name, ...Object.fromEntries(values) });
}

/** @param {Question} wanted */
function load(wanted) {
  showStarts([wanted.start]);
  for (const [key, value] of Object.entries(wanted)) {
    if (key in fields) fields[/** @type {keyof typeof fields} */ (key)].value = value;
  }
  name = wanted.name;
  steps = null;
  changed();
}

function changed() {
  edits += 1;
  showMarks([]);
  try {
    const saved = JSON.stringify({ base: given?.text, tab, question: question() });
    for (const storage of [sessionStorage, localStorage]) storage.setItem(storageKey, saved);
  } catch {
    // Storage may be full or turned off, and the page works without it.
  }
  // One question at a time, unless it is slow.
  if (pending) setTimeout(ask, Math.max(0, pending.since + PATIENCE - performance.now()), edits);
  else void ask(edits);
}

let asked = 0;

/** @param {number} number */
async function ask(number) {
  if (number !== edits || number === asked) return;
  asked = number;
  pending?.abort.abort();
  const own = (pending = { number, since: performance.now(), abort: new AbortController() });
  results.ariaBusy = "true";
  /** @type {Answer | string} */
  let reply;
  try {
    const body = JSON.stringify({ ...question(), view: tab, page, number });
    const response = await fetch("/answer", { method: "POST", body, signal: own.abort.signal });
    reply = await (response.ok ? response.json() : response.text());
  } catch {
    reply = "The server does not answer. Run `foresee play` again; your text is kept.";
  }
  if (pending !== own) return;
  pending = null;
  if (number !== edits) return void ask(edits);
  results.ariaBusy = "false";
  if (typeof reply !== "string") return show(reply);
  notice.textContent = reply;
  for (const id of ["verdict", "reading", "diagnostics"]) byId(id, HTMLElement).replaceChildren();
  results.classList.add("stale");
}

/** @param {Answer} answer */
function show(answer) {
  ({ extension } = answer);
  notice.textContent = "";
  byId("verdict", HTMLElement).innerHTML = answer.verdict;
  byId("reading", HTMLElement).textContent = answer.reading ? `Read ${answer.reading}.` : "";
  showDiagnostics(answer.diagnostics);
  results.classList.toggle("stale", answer.views.length === 0);
  if (answer.views.length === 0) return;
  showStarts(answer.starts);
  // A parse opens at its end, and stays there until someone steps.
  const at = steps && steps.current() < steps.last ? steps.current() : Infinity;
  const focused = document.activeElement?.id ?? "";
  ({ views } = answer);
  byId("bar", HTMLElement).innerHTML = answer.bar;
  steps = answer.bar ? stepper() : null;
  showView(at);
  document.getElementById(focused)?.focus({ preventScroll: true });
}

/** @param {string[]} names */
function showStarts(names) {
  const chosen = fields.start.value;
  fields.start.replaceChildren(new Option("", ""), ...names.map((rule) => new Option(rule, rule, false, rule === chosen)));
  fields.start.parentElement?.toggleAttribute("hidden", names.length < 2);
}

/** @param {number} step */
function showView(step) {
  const [open, html] = views.find(([title]) => title === tab) ?? views[0];
  tabs.replaceChildren();
  for (const [title] of views) {
    const isOpen = title === open;
    const attributes = { id: `tab-${title}`, role: "tab", ariaSelected: String(isOpen), tabIndex: isOpen ? 0 : -1 };
    Object.assign(add(tabs, "button", title), attributes).onclick = () => openTab(title);
  }
  const top = view.ariaLabel === open ? view.scrollTop : 0;
  Object.assign(view, { ariaLabel: open, innerHTML: html, scrollTop: top });
  steps?.show(step);
}

/** @param {string} title */
function openTab(title) {
  tab = title;
  showView(steps?.current() ?? 0);
  document.getElementById(`tab-${title}`)?.focus();
  if (views.some(([other, html]) => other === title && !html)) changed();
}

/** @param {Diagnostic[]} diagnostics */
function showDiagnostics(diagnostics) {
  const list = byId("diagnostics", HTMLElement);
  list.replaceChildren();
  const number = edits;
  for (const { html, places, fixes } of diagnostics) {
    list.insertAdjacentHTML("beforeend", html);
    const buttons = document.createElement("div");
    list.lastElementChild?.querySelector("pre")?.after(Object.assign(buttons, { className: "fixes" }));
    for (const [start, end] of places.slice(0, 1)) add(buttons, "button", "Go there").onclick = () => select(start, end);
    for (const fix of fixes) add(buttons, "button", fix.title).onclick = () => number === edits && apply(fix);
  }
  showMarks(diagnostics);
}

/**
 * @param {number} start
 * @param {number} end
 */
function select(start, end) {
  fields.text.setSelectionRange(start, end);
  fields.text.focus();
}

/** @param {Fix} fix */
function apply(fix) {
  for (const [start, end, text] of fix.edits.toSorted((one, other) => other[0] - one[0])) {
    select(start, end);
    // Only this way of editing can be undone.
    if (!document.execCommand("insertText", false, text)) fields.text.setRangeText(text);
  }
  changed();
}

/**
 * Numbers the lines, and underlines the places, in a copy of the text that lies behind it.
 * @param {Diagnostic[]} diagnostics
 */
function showMarks(diagnostics) {
  const text = fields.text.value;
  /** 0 for none, 1 for a warning, 2 for an error. */
  const levels = new Uint8Array(diagnostics.length ? text.length + 1 : 0);
  for (const { places, isError } of diagnostics.toReversed()) {
    for (const [start, end] of places) levels.fill(isError ? 2 : 1, start, Math.max(end, start + 1));
  }
  const lines = text.split("\n");
  fields.text.rows = Math.max(7, lines.length + 1);
  marks.replaceChildren();
  add(marks, "span", lines.map((_, index) => index + 1).join("\n")).className = "numbers";
  const copy = add(marks, "span");
  for (let start = 0, end = 1; start < levels.length; start = end++) {
    while (levels[end] === levels[start]) end++;
    add(copy, levels[start] ? "mark" : "span", text.slice(start, end) || " ").className = ["", "warning", "error"][levels[start]];
  }
  followScroll();
}

function followScroll() {
  marks.style.setProperty("--left", `${-fields.text.scrollLeft}px`);
  marks.style.setProperty("--top", `${-fields.text.scrollTop}px`);
}

function offerExamples() {
  const menu = byId("examples", HTMLSelectElement);
  const own = Object.assign(add(menu, "option", "Your own text"), { value: "own", hidden: true });
  /** @type {Question | undefined} */
  let setAside;
  for (const label of new Set(examples.map(({ group }) => group))) {
    const group = Object.assign(add(menu, "optgroup"), { label });
    examples.forEach((it, index) => it.group === label && group.append(new Option(it.title, String(index))));
  }
  menu.onchange = () => {
    const wanted = menu.value === "own" ? setAside : menu.value && examples[Number(menu.value)].question;
    if (!wanted) return;
    if (examples.every((it) => it.question.text !== fields.text.value)) [setAside, own.hidden] = [question(), false];
    load(wanted);
  };
  fields.text.addEventListener("input", () => (menu.value = ""));
}

/** What this tab or an earlier one held, unless the file that it came from has changed since. */
function restore() {
  try {
    const saved = JSON.parse(sessionStorage.getItem(storageKey) ?? localStorage.getItem(storageKey) ?? "null");
    if (!saved || saved.base !== given?.text) return null;
    ({ tab } = saved);
    return /** @type {Question} */ (saved.question);
  } catch {
    return null;
  }
}

for (const field of Object.values(fields)) field.addEventListener("input", changed);
fields.text.addEventListener("scroll", followScroll);
tabs.addEventListener("keydown", (event) => {
  const at = views.findIndex(([title]) => title === view.ariaLabel);
  const wanted = { ArrowLeft: at - 1, ArrowRight: at + 1, Home: 0, End: -1 }[event.key];
  if (wanted === undefined) return;
  event.preventDefault();
  openTab(views[(wanted + views.length) % views.length][0]);
});
byId("download", HTMLElement).onclick = () => {
  const href = URL.createObjectURL(new Blob([fields.text.value], { type: "application/octet-stream" }));
  Object.assign(document.createElement("a"), { href, download: `${name}.${extension}` }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
};
offerExamples();
load(restore() ?? given ?? examples[0].question);
