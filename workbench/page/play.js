// The workbench: which text is open, and what each control does.
import { Drafts } from "./drafts.js";
import { Editor } from "./editor.js";
import { Scheduler, serverEngine, wasmEngine } from "./engine.js";
import { EXAMPLES } from "./examples.js";
import { UndoHistory } from "./history.js";
import { BLANK, fromFile, fromFragment, haveSameGrammar, questionOf, toFragment } from "./question.js";
import { Results } from "./results.js";
import { add, byId } from "./stepper.js";

/**
 * @typedef {import("./question.js").Question} Question
 * @typedef {import("./drafts.js").Sheet} Sheet
 */

/** Milliseconds of work after which the page offers to stop it. */
const SLOW = 400;

/** @param {string} id */
const part = (id) => byId(id, HTMLElement);
const editors = {
  text: new Editor(byId("text", HTMLTextAreaElement), part("marks")),
  input: new Editor(byId("input", HTMLTextAreaElement), part("input-marks")),
};
const flags = {
  notation: byId("notation", HTMLSelectElement),
  empty: byId("empty", HTMLInputElement),
  bar: byId("separator", HTMLInputElement),
  lookahead: byId("lookahead", HTMLInputElement),
  start: byId("entry", HTMLSelectElement),
};
const fields = { text: editors.text.field, input: editors.input.field, ...flags };
const [menu, link, picker] = [byId("examples", HTMLSelectElement), byId("link", HTMLInputElement), byId("file", HTMLInputElement)];
const examples = Object.values(EXAMPLES).flat();

/** The arguments of `foresee play`, as JSON. A static host has none. */
const start = document.getElementById("start")?.textContent ?? "";
const drafts = new Drafts(Boolean(start));
const scheduler = new Scheduler(start ? serverEngine() : wasmEngine(), show);
const results = new Results(editors, (isMissing) => (isMissing ? ask() : drafts.keepTab({ sheet, view: results.tab, start })));
/** @type {UndoHistory<Sheet>} */
const undo = new UndoHistory((earlier) => {
  fill(earlier);
  if (sheet.id) save();
  changed();
});

/** @type {Sheet} */
let sheet = { id: null, origin: "", question: BLANK };
/** @type {import("./results.js").Answer["download"] | null} */
let download = null;
/** @type {ReturnType<typeof setTimeout> | undefined} */
let slowTimer;

/** @type {(question: Record<string, unknown>, origin?: string) => Sheet} */
const unsaved = (question, origin = "") => ({ id: null, origin, question: questionOf(question) });

/** @param {Sheet} wanted */
function open(wanted) {
  fill(wanted);
  for (const { field } of Object.values(editors)) field.scrollTo(0, 0);
  results.reset();
  undo.record(sheet);
  changed();
}

/** @param {Sheet} wanted */
function fill(wanted) {
  sheet = wanted;
  editors.text.set(sheet.question.text);
  editors.input.set(sheet.question.input);
  offerStarts([sheet.question.start]);
  for (const [key, field] of Object.entries(flags)) field.value = sheet.question[/** @type {keyof typeof flags} */ (key)];
}

/** @param {Event} event */
function edited(event) {
  const values = Object.entries(fields).map(([key, field]) => [key, field.value]);
  sheet = { ...sheet, question: { ...sheet.question, ...Object.fromEntries(values) } };
  if (sheet.id || event.target instanceof HTMLTextAreaElement) save();
  const isKey = event instanceof InputEvent && /^(insert(Composition)?Text|deleteContent)/.test(event.inputType) && (event.data ?? "").length < 2;
  undo.record(sheet, isKey && event.target instanceof Element ? `${event.target.id} ${event.inputType}` : "");
  changed();
}

function save() {
  const saved = drafts.save(sheet);
  ({ sheet } = saved);
  void saved.isKept.then((isKept) => isKept || tell("The browser's storage is full or turned off. Download your text to keep it."));
}

function changed() {
  // A link must not come back on a reload, in place of later edits.
  if (fromFragment(location.hash) && !isLinked(sheet)) history.replaceState(null, "", location.pathname + location.search);
  for (const editor of Object.values(editors)) editor.mark([]);
  tell("");
  offerTexts();
  ask();
}

/**
 * Whether the address is a link to this.
 * @param {Sheet} sheet
 */
function isLinked({ question }) {
  const linked = fromFragment(location.hash)?.question;
  return linked !== undefined && haveSameGrammar(linked, question) && linked.input === question.input;
}

function ask() {
  drafts.keepTab({ sheet, view: results.tab, start });
  if (!slowTimer) {
    part("work").hidden = true;
    slowTimer = setTimeout(offerWork, SLOW, "Working…", "Stop", () => scheduler.stop());
  }
  part("results").ariaBusy = "true";
  scheduler.ask({ ...sheet.question, view: results.tab });
}

/** @param {import("./engine.js").Reply | null} reply */
function show(reply) {
  clearTimeout(slowTimer);
  slowTimer = undefined;
  part("work").hidden = true;
  part("results").ariaBusy = "false";
  if (reply === null || typeof reply === "string") {
    download = null;
    results.showNothing(reply ?? "");
    return offerWork(reply === null ? "Stopped." : "", "Try again", ask);
  }
  ({ download } = reply);
  if (reply.views.length > 0) offerStarts(reply.starts);
  results.show(reply);
}

/** @type {(status: string, action: string, act: () => void) => void} */
function offerWork(status, action, act) {
  part("work").hidden = false;
  part("work").children[0].textContent = status;
  Object.assign(part("stop"), { textContent: action, onclick: act });
}

/** @param {string} text */
function tell(text) {
  part("told").textContent = text;
  link.hidden = true;
}

/** @param {string[]} names */
function offerStarts(names) {
  const options = names.map((rule) => new Option(rule, rule, false, rule === sheet.question.start));
  flags.start.replaceChildren(new Option("", ""), ...options);
  flags.start.parentElement?.toggleAttribute("hidden", names.length < 2);
}

/** Fills the menu, and shows the buttons that apply. */
function offerTexts() {
  const own = drafts.list();
  menu.replaceChildren(new Option("Start from…", ""), new Option("An empty page", "empty"));
  /** @type {(label: string, options: HTMLOptionElement[]) => void} */
  const addGroup = (label, options) => void (options.length && Object.assign(add(menu, "optgroup"), { label }).append(...options));
  const ownOption = (/** @type {import("./drafts.js").Draft} */ { id, question, time }, /** @type {number} */ index) => {
    const when = new Date(time).toLocaleString([], { month: "short", day: "numeric", hour: "numeric", minute: "2-digit" });
    return new Option(`${question.name || question.text.trim().slice(0, 30).split("\n")[0]} (${when})`, index ? `own ${id}` : "own");
  };
  addGroup("Your own text", own.map(ownOption));
  for (const [label, all] of Object.entries(EXAMPLES)) {
    const isOpen = (/** @type {string} */ text) => !sheet.id && text === sheet.question.text;
    addGroup(label, all.map((it) => new Option(it.title, String(examples.indexOf(it)), false, isOpen(it.text))));
  }
  part("own").hidden = sheet.id !== null || own.length === 0;
  part("delete").hidden = !own.some(({ id }) => id === sheet.id);
}

/** @param {string} value of an option in the menu */
function openChoice(value) {
  const draft = drafts.list().find(({ id }) => value === "own" || value === `own ${id}`);
  if (draft) open(drafts.open(draft));
  else if (value) open(unsaved({ ...examples[Number(value)], name: "" }));
}

/** @param {File | undefined} file */
async function openFile(file) {
  try {
    if (file) open(unsaved(await fromFile(file)));
  } catch (error) {
    tell(error instanceof Error ? error.message : String(error));
  }
}

function openLink() {
  const linked = fromFragment(location.hash);
  if (!linked) return false;
  results.tab = linked.view ?? "Parse";
  open(unsaved(linked.question));
  return true;
}

/** The file of `foresee play` opens with its edits, unless it or the arguments have changed since. */
function firstSheet() {
  /** @type {{ isFile?: boolean, given?: Record<string, string> }} */
  const { isFile, given = {} } = JSON.parse(start || "{}");
  const question = questionOf(given);
  const settings = Object.entries(question).filter(([key, value]) => value && key !== "name" && key !== "text");
  const origin = [question.text, ...settings.filter(([key]) => key !== "notation").flat()].join("\0");
  const own = drafts.list();
  const edits = own.find((draft) => (isFile || settings.length ? origin && draft.origin === origin : true));
  if (edits) return drafts.open(edits);
  return unsaved(isFile ? question : { ...(own[0]?.question ?? examples[0]), name: "", ...Object.fromEntries(settings) }, origin);
}

async function saveFile() {
  await Promise.race([scheduler.settled(), new Promise((resolve) => setTimeout(resolve, 3000))]);
  const { text, name } = sheet.question;
  const { extension, header, flags } = (part("results").ariaBusy === "false" && download) || { extension: "txt", header: "", flags: "" };
  const stem = name || examples.find((it) => it.text === text)?.name || (extension === "pda" ? "automaton" : "grammar");
  const href = URL.createObjectURL(new Blob([header, text], { type: "application/octet-stream" }));
  Object.assign(document.createElement("a"), { href, download: `${stem}.${extension}` }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
  if (flags) tell(`To read ${stem}.${extension} as this page does, give the command ${flags}.`);
}

async function share() {
  const address = new URL(toFragment(sheet.question, results.tab), location.href).href;
  history.replaceState(null, "", address);
  const reach = start ? " It opens on this computer alone; to share it, put its part from # on after the address of a static workbench." : "";
  tell(`This link holds the grammar, the input, k and the view.${reach}`);
  Object.assign(link, { value: address, hidden: false }).select();
  try {
    await navigator.clipboard.writeText(address);
    part("told").prepend("Copied. ");
  } catch {
    // The link is selected, so the reader can copy it.
  }
}

await drafts.load();
const tab = drafts.restoreTab(start);
results.tab = tab?.view ?? results.tab;
if (tab && isLinked(tab.sheet)) open(tab.sheet);
else if (!openLink()) open(tab?.sheet ?? firstSheet());

for (const field of Object.values(fields)) field.addEventListener("input", edited);
for (const { field } of Object.values(editors)) field.readOnly = false;
editors.text.field.placeholder = "S -> a S b | ε";
menu.onchange = () => openChoice(menu.value);
part("own").onclick = () => openChoice("own");
part("delete").onclick = () => {
  if (!confirm("Delete this text and its input?")) return;
  drafts.save({ ...sheet, question: BLANK });
  open(unsaved(BLANK));
};
part("open").onclick = () => picker.click();
picker.onchange = () => openFile(picker.files?.[0]).then(() => (picker.value = ""));
part("download").onclick = saveFile;
part("share").onclick = share;
addEventListener("hashchange", openLink);
addEventListener("pagehide", () => scheduler.stop());
addEventListener("storage", () => {
  drafts.refresh();
  offerTexts();
});
addEventListener("dragover", (event) => event.dataTransfer?.types.includes("Files") && event.preventDefault());
addEventListener("drop", (event) => {
  if (!event.dataTransfer?.files.length) return;
  event.preventDefault();
  void openFile(event.dataTransfer.files[0]);
});
