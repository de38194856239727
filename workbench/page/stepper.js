// Replays the run that stepper.rs wrote into the page. Text only ever enters the page as text.

/**
 * @typedef {[name: string, row: number | null]} Entry
 * @typedef {{ entry: Entry, below: Stack } | null} Stack
 * @typedef {{ kind: string, text: string, pop: number, push: Entry[], reads: boolean, column: number | null, marks: string[] }} Step
 * @typedef {{ start: Entry[], tokens: string[], k: number, end: string | null, steps: Step[] }} Walk
 */

const MOST_STACK_SHOWN = 200;

/**
 * @template {Element} T
 * @param {string} id
 * @param {new () => T} type
 */
export function byId(id, type) {
  const element = document.getElementById(id);
  if (element instanceof type) return element;
  throw new Error(`the page has no #${id}`);
}

/**
 * @template {keyof HTMLElementTagNameMap} Tag
 * @param {Element} parent
 * @param {Tag} tag
 */
export function add(parent, tag, text = "") {
  const element = parent.appendChild(document.createElement(tag));
  element.textContent = text;
  return element;
}

/**
 * Scrolls the element's panel alone, never the page. A table's row of names hides its left edge.
 * @param {Element | null | undefined} element
 */
function reveal(element) {
  const panel = element?.closest(".scroll, #tape");
  if (!element || !panel) return;
  const [inner, outer] = [element.getBoundingClientRect(), panel.getBoundingClientRect()];
  const left = Math.max(outer.left, element.closest(".ll tr")?.firstElementChild?.getBoundingClientRect().right ?? 0);
  const top = outer.top + (element.closest("table")?.tHead?.offsetHeight ?? 0);
  /** @type {(low: number, high: number, from: number, to: number) => number} */
  const shift = (low, high, from, to) =>
    low >= from && high <= to ? 0 : Math.min(low - from, (low + high - from - to) / 2);
  panel.scrollBy(
    shift(inner.left, inner.right, left, outer.left + panel.clientWidth),
    shift(inner.top, inner.bottom, top, outer.top + panel.clientHeight),
  );
}

/**
 * The configuration before each step. Stacks share their tails.
 * @param {Walk} walk
 */
function configurationsOf({ start, steps }) {
  /** @type {(below: Stack, entry: Entry) => Stack} */
  const push = (below, entry) => ({ entry, below });
  let [stack, read] = [start.reduceRight(push, null), 0];
  return steps.map((step) => {
    const before = { stack, read };
    for (let count = 0; count < step.pop; count++) stack = stack?.below ?? null;
    stack = step.push.reduceRight(push, stack);
    read += Number(step.reads);
    return before;
  });
}

/**
 * @param {Stack} top
 * @param {string | null} end
 */
function showStack(top, end) {
  const list = document.getElementById("stack");
  if (!list) return;
  list.replaceChildren();
  for (; top && list.childElementCount < MOST_STACK_SHOWN; top = top.below) {
    const [name, row] = top.entry;
    add(add(list, "li"), row === null ? "kbd" : "var", name);
  }
  const last = top ? "…" : (end ?? (list.childElementCount ? null : "ε"));
  if (last) add(add(list, "li"), "kbd", last);
}

/**
 * @param {Stack} top
 * @param {Step} step
 */
function showMarks(top, { column, marks }) {
  for (const marked of document.querySelectorAll(".in-use")) marked.classList.remove("in-use");
  for (const marked of marks.flatMap((mark) => [...document.querySelectorAll(`[data-mark="${mark}"]`)])) {
    marked.classList.add("in-use");
    if (!marked.closest(".ll")) reveal(marked.closest(".listed") ? marked.firstElementChild : marked);
  }
  const table = document.querySelector("#cells table");
  if (!(table instanceof HTMLTableElement) || column === null) return;
  const row = table.tBodies[0].rows.item(top?.entry[1] ?? table.rows.length);
  if (!row) return;
  for (const cell of [row.cells[column + 1], row.cells[0], table.rows[0].cells[column + 1]]) cell.classList.add("in-use");
  reveal(row.cells[column + 1]);
}

/** @param {number} moves */
function showTree(moves) {
  let newest;
  for (const node of document.querySelectorAll("#tree > g")) {
    const [shown, done] = ["data-shown", "data-done"].map((name) => Number(node.getAttribute(name)));
    node.classList.toggle("unseen", shown > moves);
    node.classList.toggle("pending", done > moves);
    node.classList.toggle("new", shown === moves || done === moves);
    if (shown === moves || done === moves) newest ??= node;
  }
  reveal(newest?.querySelector("rect"));
}

/** Brings to life the stepper that is on the page. */
export function stepper() {
  /** @type {Walk} */
  const walk = JSON.parse(byId("walk", HTMLElement).textContent ?? "");
  const { tokens, k, end, steps } = walk;
  const configurations = configurationsOf(walk);
  const tape = [...tokens, end ?? "ε"].map((token) => add(byId("tape", HTMLElement), "kbd", token));
  const slider = Object.assign(byId("slider", HTMLInputElement), { max: String(steps.length - 1) });

  /** @param {number} wanted */
  function show(wanted) {
    const current = Math.max(0, Math.min(steps.length - 1, wanted));
    const [step, { stack, read }] = [steps[current], configurations[current]];
    slider.valueAsNumber = current;
    byId("count", HTMLElement).textContent = `Step ${current + 1} of ${steps.length}`;
    Object.assign(byId("move", HTMLElement), { textContent: step.text, className: step.kind });
    // A button that is truly disabled would lose the keyboard's focus.
    for (const [id, { to }] of Object.entries(moves)) {
      byId(id, HTMLElement).ariaDisabled = String(Math.max(0, Math.min(steps.length - 1, to())) === current);
    }
    tape.forEach((token, index) => (token.className = index < read ? "read" : index < read + k ? "next" : ""));
    reveal(tape[Math.min(read + k, tape.length) - 1]);
    reveal(tape[read]);
    showStack(stack, end);
    showMarks(stack, step);
    showTree(current);
  }

  const moves = {
    first: { key: "Home", to: () => 0 },
    back: { key: "ArrowLeft", to: () => slider.valueAsNumber - 1 },
    next: { key: "ArrowRight", to: () => slider.valueAsNumber + 1 },
    last: { key: "End", to: () => steps.length },
  };
  for (const [id, { to }] of Object.entries(moves)) byId(id, HTMLElement).onclick = () => show(to());
  slider.oninput = () => show(slider.valueAsNumber);
  document.onkeydown = (event) => {
    const move = Object.values(moves).find(({ key }) => key === event.key);
    const isTaken = event.target instanceof Element && event.target.closest("textarea, input, select, [role=tab], .scroll");
    const isInView = slider.isConnected && slider.getBoundingClientRect().bottom > -innerHeight;
    if (!move || isTaken || !isInView || event.altKey || event.ctrlKey || event.metaKey) return;
    event.preventDefault();
    show(move.to());
  };
  return { show, current: () => slider.valueAsNumber, last: steps.length - 1 };
}
