// Keeps each text that was typed as a draft of its own, so that nothing the page opens replaces one.
// Drafts are in the browser's storage. `foresee play` keeps a copy, since that storage belongs to one port.
import { questionOf } from "./question.js";

/**
 * What is open. An example, a link or a file has no id until its text or its input is edited.
 * `origin` stands for the arguments of `foresee play` that it began with.
 * @typedef {{ id: string | null, origin: string, question: import("./question.js").Question }} Sheet
 * @typedef {Sheet & { id: string, time: number }} Draft
 */

const PREFIX = "foresee.draft.";
const TAB = "foresee.tab";
/** The first release kept one text under this prefix and a file's name. */
const OLD_PREFIX = "foresee ";

export const newId = () => [...crypto.getRandomValues(new Uint8Array(16))].map((it) => it.toString(16).padStart(2, "0")).join("");

/**
 * Storage may be full or turned off, or hold what another program wrote.
 * @template T
 * @param {() => T} work
 */
function attempt(work) {
  try {
    return work();
  } catch {
    return null;
  }
}

/** @type {(path: string, body: object) => Promise<Response | null>} */
const post = (path, body) => fetch(path, { method: "POST", body: JSON.stringify(body) }).catch(() => null);

/** @type {(value: any) => Sheet} */
const sheetOf = ({ id, origin, question }) => ({ id: id ?? null, origin: String(origin ?? ""), question: questionOf(question) });

/** @type {(value: any) => Draft} */
const draftOf = (value) => ({ ...sheetOf(value), id: String(value.id), time: Number(value.time) });

/** @param {string} key */
const stored = (key) => attempt(() => draftOf(JSON.parse(localStorage.getItem(key) ?? "")));

export class Drafts {
  /** @type {Map<string, Draft>} */
  #known = new Map();
  /** For each draft that this tab has opened, the time of the version that it has. @type {Map<string, number>} */
  #opened = new Map();
  #hasServer;

  /** @param {boolean} hasServer */
  constructor(hasServer) {
    this.#hasServer = hasServer;
  }

  async load() {
    const response = this.#hasServer ? await post("drafts/list", {}) : null;
    for (const value of response?.ok ? await response.json() : []) attempt(() => this.#learn(draftOf(value)));
    this.#takeOld();
    this.refresh();
  }

  /** Reads what other tabs have saved. */
  refresh() {
    for (const key of attempt(() => Object.keys(localStorage)) ?? []) {
      const draft = key.startsWith(PREFIX) && stored(key);
      if (draft) this.#learn(draft);
    }
  }

  /** The newest comes first. An emptied draft stays in storage, so that an older copy cannot bring it back. */
  list() {
    const all = [...this.#known.values()].filter(({ question }) => question.text || question.input);
    return all.sort((one, other) => other.time - one.time);
  }

  /** @param {Draft} draft */
  open(draft) {
    this.#opened.set(draft.id, draft.time);
    return sheetOf(draft);
  }

  /**
   * Saves under a new id if another tab has changed the draft meanwhile.
   * @param {Sheet} sheet
   */
  save(sheet) {
    const other = sheet.id ? stored(PREFIX + sheet.id) : null;
    const id = !sheet.id || (other && other.time > (this.#opened.get(sheet.id) ?? 0)) ? newId() : sheet.id;
    const draft = { ...sheet, id, time: Math.max(Date.now(), (this.list()[0]?.time ?? 0) + 1, (this.#known.get(id)?.time ?? 0) + 1) };
    this.#known.set(id, draft);
    const isStored = attempt(() => localStorage.setItem(PREFIX + id, JSON.stringify(draft))) !== null;
    const isCopied = this.#hasServer && post("drafts/save", draft).then((response) => Boolean(response?.ok));
    return { sheet: this.open(draft), isKept: Promise.resolve(isStored || isCopied) };
  }

  /**
   * Notes what this tab shows, for a reload. `start` is what the server gave the page.
   * @param {{ sheet: Sheet, view: string, start: string }} tab
   */
  keepTab(tab) {
    const text = JSON.stringify({ ...tab, time: this.#opened.get(tab.sheet.id ?? "") });
    if (attempt(() => sessionStorage.setItem(TAB, text)) === null) attempt(() => sessionStorage.removeItem(TAB));
  }

  /** @param {string} start */
  restoreTab(start) {
    return attempt(() => {
      const tab = JSON.parse(sessionStorage.getItem(TAB) ?? "");
      if (tab.start !== start) return null;
      if (tab.sheet.id) this.#opened.set(tab.sheet.id, tab.time);
      return { sheet: sheetOf(tab.sheet), view: String(tab.view) };
    });
  }

  /** @param {Draft} draft */
  #learn(draft) {
    if (draft.time > (this.#known.get(draft.id)?.time ?? 0)) this.#known.set(draft.id, draft);
  }

  /** A tab's own text is taken last, which makes it the newest. */
  #takeOld() {
    const taken = new Set();
    for (const storage of attempt(() => [localStorage, sessionStorage]) ?? []) {
      for (const key of Object.keys(storage).filter((it) => it.startsWith(OLD_PREFIX))) {
        const text = storage.getItem(key) ?? "";
        attempt(() => {
          const { base, question } = JSON.parse(text);
          const sheet = sheetOf({ origin: base?.replace(/\r\n?/g, "\n"), question: { ...question, name: key.slice(OLD_PREFIX.length) } });
          if (!sheet.question.text && !sheet.question.input) return;
          if (taken.has(text)) return storage.removeItem(key);
          taken.add(text);
          void this.save(sheet).isKept.then((isKept) => isKept && storage.removeItem(key));
        });
      }
    }
  }
}
