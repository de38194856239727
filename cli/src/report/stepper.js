// Replays the parse that stepper.rs wrote into the page. Text only ever enters the page as text.
"use strict";
(() => {
  const byId = (id) => document.getElementById(id);
  const { start, tokens, steps, nodes, roots } = JSON.parse(byId("walk").textContent);
  const table = byId("cells").querySelector("table");
  const MOST_STACK_SHOWN = 200;

  function add(parent, tag, text) {
    const element = parent.appendChild(document.createElement(tag));
    element.textContent = text;
    return element;
  }

  function addSvg(parent, tag, attributes) {
    const element = parent.appendChild(document.createElementNS(byId("tree").namespaceURI, tag));
    for (const [name, value] of Object.entries(attributes)) element.setAttribute(name, value);
    return element;
  }

  // The configuration before each step. Stacks share their tails.
  const configurations = [];
  let stack = { symbol: start, below: null };
  let read = 0;
  for (const step of steps) {
    configurations.push({ stack, read });
    if (step.kind === "expand" || step.kind === "match") stack = stack.below;
    if (step.kind === "match") read += 1;
    for (const symbol of (step.push ?? []).toReversed()) stack = { symbol, below: stack };
  }

  // Every node has its final place from the start, so nothing moves as the tree grows.
  function layOutTree() {
    const [LETTER, PADDING, GAP, LEVEL] = [9.7, 16, 8, 52];
    const order = roots.map((root) => nodes[root]);
    for (const node of order) {
      node.depth ??= 0;
      node.children = node.children.map((child) => nodes[child]);
      for (const child of node.children) order.push(Object.assign(child, { parent: node, depth: node.depth + 1 }));
    }
    const total = (siblings) => siblings.reduce((sum, node) => sum + node.span, 0);
    for (const node of order.toReversed()) {
      node.width = Math.max(30, [...node.label].length * LETTER + PADDING);
      node.span = Math.max(node.width + GAP, total(node.children));
    }
    const spread = (siblings, left) => siblings.reduce((at, node) => (node.left = at) + node.span, left);
    const width = spread(order.slice(0, roots.length), GAP) + GAP;
    for (const node of order) spread(node.children, node.left + (node.span - total(node.children)) / 2);
    for (const node of order.toReversed()) {
      const [first, last] = [node.children[0], node.children.at(-1)];
      const [least, most] = [node.left + node.width / 2, node.left + node.span - node.width / 2];
      node.x = first ? Math.min(most, Math.max(least, (first.x + last.x) / 2)) : node.left + node.span / 2;
      node.y = 24 + node.depth * LEVEL;
    }
    return { order, width, height: (order.at(-1)?.y ?? 0) + 24 };
  }

  function drawTree() {
    const { order, width, height } = layOutTree();
    const svg = byId("tree");
    svg.setAttribute("viewBox", `0 0 ${width} ${height}`);
    // A small tree fills its panel; a large one stays readable and scrolls.
    const size = (name, units) => (svg.style[name] = `clamp(${units * 0.04}rem, 100%, ${units * 0.085}rem)`);
    size("width", width);
    size("height", height);
    const edges = addSvg(svg, "g", {});
    for (const node of order) {
      const { x, y, parent } = node;
      if (parent) node.edge = addSvg(edges, "line", { x1: parent.x, y1: parent.y + 14, x2: x, y2: y - 14 });
      node.element = addSvg(svg, "g", { class: node.kind });
      const rx = node.kind === "rule" ? 4 : 14;
      addSvg(node.element, "rect", { x: x - node.width / 2, y: y - 14, width: node.width, height: 28, rx });
      addSvg(node.element, "text", { x, y: y + 5.5 }).textContent = node.label;
    }
    return order;
  }

  // Scrolls the panel alone, never the page.
  function reveal(element, panel) {
    const [inner, outer] = [element.getBoundingClientRect(), panel.getBoundingClientRect()];
    const shift = (low, high, size) => {
      const isInView = inner[low] >= outer[low] + outer[size] / 4 && inner[high] <= outer[high] - outer[size] / 8;
      return isInView ? 0 : (inner[low] + inner[high] - outer[low] - outer[high]) / 2;
    };
    panel.scrollBy(shift("left", "right", "width"), shift("top", "bottom", "height"));
  }

  function showStack(top) {
    const list = byId("stack");
    list.replaceChildren();
    for (; top && list.childElementCount < MOST_STACK_SHOWN; top = top.below) {
      const [name, rule] = top.symbol;
      add(add(list, "li", ""), rule === null ? "kbd" : "var", name);
    }
    add(add(list, "li", ""), "kbd", top ? "…" : "$");
  }

  function showInput(count) {
    tape.forEach((token, index) => (token.className = index < count ? "read" : index === count ? "next" : ""));
    reveal(tape[count], byId("tape"));
  }

  function showCell(top, step) {
    for (const marked of table.querySelectorAll(".in-use")) marked.classList.remove("in-use");
    const row = table.tBodies[0].rows[top?.symbol[1] ?? -1];
    if (!row || step.column === null) return;
    const cell = row.cells[step.column + 1];
    const taken = cell.querySelector(`[data-alternative="${step.alternative}"]`);
    for (const part of [cell, taken, row.cells[0], table.rows[0].cells[step.column + 1]]) part?.classList.add("in-use");
    reveal(cell, table.parentElement);
  }

  function showTree(moves) {
    let newest;
    for (const node of drawn) {
      const isShown = node.shown <= moves;
      node.element.classList.toggle("unseen", !isShown);
      node.element.classList.toggle("pending", node.done > moves);
      node.element.classList.toggle("new", node.shown === moves || node.done === moves);
      node.edge?.classList.toggle("unseen", !isShown || node.parent.shown > moves);
      const changed = node.done <= moves ? Math.max(node.done, node.shown) : node.shown;
      if (isShown && !(newest?.changed > changed)) newest = { node, changed };
    }
    if (newest) reveal(newest.node.element, byId("tree").parentElement);
  }

  const tape = [...tokens, "$"].map((token) => add(byId("tape"), "kbd", token));
  const drawn = drawTree();
  const slider = Object.assign(byId("slider"), { max: steps.length - 1 });
  let current = 0;

  function show(wanted) {
    current = Math.max(0, Math.min(steps.length - 1, wanted));
    const [step, configuration] = [steps[current], configurations[current]];
    slider.value = current;
    byId("count").textContent = `Step ${current + 1} of ${steps.length}`;
    Object.assign(byId("move"), { textContent: step.text, className: step.kind });
    byId("first").disabled = byId("back").disabled = current === 0;
    byId("last").disabled = byId("next").disabled = current === steps.length - 1;
    showStack(configuration.stack);
    showInput(configuration.read);
    showCell(configuration.stack, step);
    showTree(current);
  }

  const targets = { first: () => 0, back: () => current - 1, next: () => current + 1, last: () => steps.length };
  const keys = { Home: targets.first, ArrowLeft: targets.back, ArrowRight: targets.next, End: targets.last };
  for (const [id, target] of Object.entries(targets)) byId(id).addEventListener("click", () => show(target()));
  slider.addEventListener("input", () => show(slider.valueAsNumber));
  document.addEventListener("keydown", (event) => {
    const isInView = byId("parse").getBoundingClientRect().bottom > 0;
    if (!keys[event.key] || !isInView || event.altKey || event.ctrlKey || event.metaKey) return;
    event.preventDefault();
    show(keys[event.key]());
  });
  show(0);
})();
