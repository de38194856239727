// Prints the time from a key to its answer on the screen, for each course example, browser and form.
import { BROWSERS, FORMS, answered, pick } from "./harness.js";

const KEYS = 20;

for (const [browserName, launch] of Object.entries(BROWSERS)) {
  const browser = await launch();
  for (const [formName, serve] of Object.entries(FORMS)) {
    const [host, page] = [await serve(), await browser.newPage({ viewport: { width: 1280, height: 800 } })];
    await page.goto(host.address);
    await answered(page);
    /** @type {number[]} */
    const times = [];
    for (const label of await page.locator("optgroup[label^=Course] option").allTextContents()) {
      await pick(page, label);
      for (let key = 0; key < KEYS; key++) times.push(await page.evaluate(timeOneKey));
    }
    const [median, high, most] = [0.5, 0.95, 1].map((it) => times.toSorted((a, b) => a - b)[Math.ceil(it * times.length) - 1].toFixed(0));
    console.log(`${browserName} ${formName}: median ${median} ms, 95% within ${high} ms, slowest ${most} ms, of ${times.length} keys`);
    await page.close();
    host.close();
  }
  await browser.close();
}

/** A blank is added to the grammar, so it is compiled anew. The time includes the layout of the answer. */
async function timeOneKey() {
  await new Promise((resolve) => setTimeout(resolve, 30));
  const [field, results] = [document.querySelector("textarea"), document.getElementById("results")];
  if (!field || !results) throw new Error("this is not the workbench");
  const start = performance.now();
  field.value += " ";
  field.dispatchEvent(new Event("input"));
  await new Promise((resolve) => new MutationObserver(resolve).observe(results, { attributeFilter: ["aria-busy"] }));
  results.getBoundingClientRect();
  return performance.now() - start;
}
