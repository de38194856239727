// Runs at the end of the report of expression-ll1.bnf on `id * id`, and leaves its verdict on the body.
"use strict";
(() => {
  const texts = (selector) => [...document.querySelectorAll(selector)].map((it) => it.textContent.trim()).join(" ");
  const press = (key) => document.dispatchEvent(new KeyboardEvent("keydown", { key }));
  const click = (id) => document.getElementById(id).click();
  const shown = () => [texts("#stack li"), texts("#tape .next"), texts("#cells td.in-use"), document.querySelectorAll("#tree > g[class]:not(.unseen)").length].join(" | ");
  const wrong = [
    [() => {}, "E $ | id | T E' | 1"],
    [() => click("next"), "T E' $ | id | F T' | 3"],
    [() => ["ArrowRight", "ArrowRight", "ArrowRight"].forEach(press), "T' E' $ | * | * F T' | 6"],
    [() => click("back"), "id T' E' $ | id |  | 6"],
    [() => press("End"), "$ | $ |  | 12"],
    [() => press("ArrowLeft"), "E' $ | $ | ε | 11"],
    [() => click("first"), "E $ | id | T E' | 1"],
  ].flatMap(([act, wanted]) => (act(), shown() === wanted ? [] : [`${shown()} is not ${wanted}`]));
  document.body.dataset.verdict = wrong.join("; ") || "passed";
})();
