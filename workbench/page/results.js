// Shows an answer. All HTML in one was escaped by the Rust that made it.
import { add, byId, stepper } from "./stepper.js";

/**
 * @typedef {import("./editor.js").Editor} Editor
 * @typedef {{ title: string, edits: import("./editor.js").Edit[] }} Fix
 * @typedef {{ html: string, isError: boolean, places: import("./editor.js").Place[], fixes: Fix[] }} Diagnostic
 * @typedef {{ verdict: string, class: string, reading: string | null, diagnostics: Diagnostic[], starts: string[],
 *             inputVerdict: string, inputErrors: Diagnostic[], bar: string, views: [title: string, html: string][],
 *             download: { extension: string, header: string, flags: string } }} Answer
 */

/** @param {string} id */
const part = (id) => byId(id, HTMLElement);
const [results, tabs, view] = ["results", "tabs", "view"].map(part);

export class Results {
  /** The tab that the reader chose. An answer that has no such view shows its first. */
  tab = "Parse";
  /** @type {Answer["views"]} */
  #views = [];
  /** @type {ReturnType<typeof stepper> | null} */
  #steps = null;
  /** What the open view holds. A large one is slow to lay out again. */
  #html = "";
  #editors;
  #onTab;

  /**
   * @param {{ text: Editor, input: Editor }} editors
   * @param {(isMissing: boolean) => void} onTab is told whether the last answer lacks the chosen view
   */
  constructor(editors, onTab) {
    this.#editors = editors;
    this.#onTab = onTab;
    tabs.addEventListener("keydown", (event) => {
      const at = this.#views.findIndex(([title]) => title === view.ariaLabel);
      const wanted = { ArrowLeft: at - 1, ArrowRight: at + 1, Home: 0, End: -1 }[event.key];
      if (wanted === undefined) return;
      event.preventDefault();
      this.#openTab(this.#views[(wanted + this.#views.length) % this.#views.length][0]);
    });
  }

  /** The next answer is about another grammar, so neither the step nor the scroll stays. */
  reset() {
    this.#steps = null;
    view.ariaLabel = "";
  }

  /** @param {Answer} answer */
  show(answer) {
    part("notice").textContent = "";
    part("verdict").innerHTML = answer.verdict;
    part("class").innerHTML = answer.class;
    part("input-verdict").innerHTML = answer.inputVerdict;
    part("reading").textContent = answer.reading ? `Read ${answer.reading}.` : "";
    showDiagnostics(answer.diagnostics, part("diagnostics"), this.#editors.text);
    showDiagnostics(answer.inputErrors, part("input-errors"), this.#editors.input);
    results.classList.toggle("stale", answer.views.length === 0);
    if (answer.views.length === 0) return;
    // A parse opens at its end, and stays there until someone steps.
    const step = this.#steps && this.#steps.current() < this.#steps.last ? this.#steps.current() : Infinity;
    const focused = document.activeElement?.id ?? "";
    this.#views = answer.views;
    part("bar").innerHTML = answer.bar;
    this.#steps = answer.bar ? stepper() : null;
    this.#showView(step);
    if (document.activeElement?.id !== focused) document.getElementById(focused)?.focus({ preventScroll: true });
  }

  /** @param {string} reason */
  showNothing(reason) {
    part("notice").textContent = reason;
    for (const id of ["verdict", "class", "input-verdict", "reading", "diagnostics", "input-errors"]) part(id).replaceChildren();
    results.classList.add("stale");
  }

  /** @param {number} step */
  #showView(step) {
    const [open, html] = this.#views.find(([title]) => title === this.tab) ?? this.#views[0];
    tabs.replaceChildren();
    for (const [title] of this.#views) {
      const isOpen = title === open;
      const attributes = { id: `tab-${title}`, role: "tab", ariaSelected: String(isOpen), tabIndex: isOpen ? 0 : -1 };
      Object.assign(add(tabs, "button", title), attributes).onclick = () => this.#openTab(title);
    }
    const scrolled = () => [view, ...view.querySelectorAll(".scroll")];
    const isSame = view.ariaLabel === open && view.hasChildNodes();
    const scrolls = isSame ? scrolled().map((it) => [it.scrollLeft, it.scrollTop]) : [[0, 0]];
    const wereOpen = isSame ? [...view.querySelectorAll("details")].map((it) => it.open) : [];
    if (html !== this.#html) view.innerHTML = this.#html = html;
    view.ariaLabel = open;
    view.querySelectorAll("details").forEach((it, index) => (it.open ||= wereOpen[index]));
    this.#steps?.show(step);
    // The stepper's own panels follow the step. Every other view stays where the reader left it.
    if (!view.querySelector(".panels")) scrolled().slice(0, scrolls.length).forEach((it, index) => it.scrollTo(scrolls[index][0], scrolls[index][1]));
  }

  /** @param {string} title */
  #openTab(title) {
    this.tab = title;
    this.#showView(this.#steps?.current() ?? 0);
    document.getElementById(`tab-${title}`)?.focus();
    this.#onTab(!view.hasChildNodes());
  }
}

/**
 * @param {Diagnostic[]} diagnostics
 * @param {HTMLElement} list
 * @param {Editor} editor
 */
function showDiagnostics(diagnostics, list, editor) {
  list.replaceChildren();
  const text = editor.field.value;
  for (const { html, places, fixes } of diagnostics) {
    list.insertAdjacentHTML("beforeend", html);
    const buttons = document.createElement("div");
    list.lastElementChild?.querySelector("pre")?.after(Object.assign(buttons, { className: "fixes" }));
    for (const place of places.slice(0, 1)) add(buttons, "button", "Go there").onclick = () => editor.select(place);
    for (const fix of fixes) add(buttons, "button", fix.title).onclick = () => editor.field.value === text && editor.apply(fix.edits);
  }
  editor.mark(diagnostics);
}
