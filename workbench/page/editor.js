// A text area with numbered lines and underlined places. Both are drawn in a copy that lies behind it.
import { add } from "./stepper.js";

/**
 * @typedef {[start: number, end: number]} Place
 * @typedef {[start: number, end: number, text: string]} Edit
 */

const MOST_ROWS = 40;

export class Editor {
  #marks;
  #leastRows;

  /**
   * @param {HTMLTextAreaElement} field
   * @param {HTMLElement} marks
   */
  constructor(field, marks) {
    this.field = field;
    this.#marks = marks;
    this.#leastRows = field.rows;
    field.addEventListener("scroll", () => this.#followScroll());
  }

  /** @param {{ places: Place[], isError: boolean }[]} diagnostics */
  mark(diagnostics) {
    const text = this.field.value;
    /** 0 for none, 1 for a warning, 2 for an error. */
    const levels = new Uint8Array(diagnostics.length ? text.length + 1 : 0);
    for (const { places, isError } of diagnostics.toReversed()) {
      for (const [start, end] of places) levels.fill(isError ? 2 : 1, start, Math.max(end, start + 1));
    }
    const lines = text.split("\n");
    this.field.rows = Math.min(MOST_ROWS, Math.max(this.#leastRows, lines.length + 1));
    this.#marks.replaceChildren();
    add(this.#marks, "span", lines.map((_, index) => index + 1).join("\n")).className = "numbers";
    const copy = add(this.#marks, "span");
    for (let start = 0, end = 1; start < levels.length; start = end++) {
      while (levels[end] === levels[start]) end++;
      const part = text.slice(start, end);
      // A place at the end of a line has no character to underline.
      if (levels[start]) add(copy, "mark", part.replace(/^(?=\n|$)/, " ")).className = levels[start] === 2 ? "error" : "warning";
      else copy.append(part);
    }
    this.#followScroll();
  }

  /**
   * Selects the place, and scrolls it into view.
   * @param {Place} place
   */
  select([start, end]) {
    const { field } = this;
    field.setSelectionRange(start, end);
    field.focus();
    const lines = field.value.slice(0, start).split("\n");
    const ruler = add(this.#marks, "span", lines.at(-1));
    const [x, height] = [ruler.offsetWidth, parseFloat(getComputedStyle(field).lineHeight)];
    ruler.remove();
    const y = lines.length * height;
    if (y < field.scrollTop + height || y > field.scrollTop + field.clientHeight - height) field.scrollTop = y - field.clientHeight / 2;
    field.scrollLeft = x < field.clientWidth * 0.7 ? 0 : x - field.clientWidth / 2;
    field.scrollIntoView({ block: "nearest" });
  }

  /** @param {Edit[]} edits */
  apply(edits) {
    for (const [start, end, text] of edits.toSorted((one, other) => other[0] - one[0])) {
      this.field.setRangeText(text, start, end, "select");
    }
    this.select([this.field.selectionEnd, this.field.selectionEnd]);
    this.field.dispatchEvent(new Event("input"));
  }

  /**
   * Sets the text, with the caret after the last character that changes.
   * @param {string} text
   */
  set(text) {
    const old = this.field.value;
    if (old === text) return;
    let same = 0;
    while (same < Math.min(old.length, text.length) && old[old.length - 1 - same] === text[text.length - 1 - same]) same++;
    this.field.value = text;
    this.field.setSelectionRange(text.length - same, text.length - same);
  }

  #followScroll() {
    this.#marks.style.setProperty("--left", `${-this.field.scrollLeft}px`);
    this.#marks.style.setProperty("--top", `${-this.field.scrollTop}px`);
  }
}
