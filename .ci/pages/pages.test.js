// The report and the workbench in a real browser. FORESEE and CHROMIUM name the two programs.
import assert from "node:assert/strict";
import { execFileSync, spawn } from "node:child_process";
import { once } from "node:events";
import { mkdtempSync, readFileSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { after, test } from "node:test";
import { chromium } from "playwright-core";

/** @typedef {import("playwright-core").Page} Page */

const foresee = process.env.FORESEE ?? "foresee";
const folder = mkdtempSync(join(tmpdir(), "foresee-"));
const browser = await chromium.launch({ executablePath: process.env.CHROMIUM });
const server = spawn(foresee, ["play", "--port", "0", "--no-open"], { stdio: ["ignore", "pipe", "ignore"] });
const address = String((await once(server.stdout, "data"))[0]).trim();
/** @type {Error[]} */
const errors = [];
after(async () => {
  server.kill();
  await browser.close();
  rmSync(folder, { recursive: true });
  assert.deepEqual(errors, []);
});

/** @param {string} url */
async function open(url, width = 1400) {
  const page = await browser.newPage({ viewport: { width, height: 850 } });
  page.on("pageerror", (error) => errors.push(error));
  await page.goto(url);
  return page;
}

/** @type {(grammar: string, input: string) => string} */
function report(grammar, input) {
  execFileSync(foresee, ["report", "-", "--text", input, "-o", join(folder, "page.html")], { input: grammar });
  return `file://${join(folder, "page.html")}`;
}

/** @type {(page: Page, selector: string) => Promise<string>} */
const texts = async (page, selector) => (await page.locator(selector).allTextContents()).map((it) => it.trim()).join(" ");

/** @param {Page} page */
async function configuration(page) {
  const parts = ["#stack li", "#tape .next", "#cells td.in-use", "#tree > g:not(.unseen) text"];
  return (await Promise.all(parts.map((part) => texts(page, part)))).join(" | ");
}

/** @param {Page} page */
const answered = (page) => page.locator('#results[aria-busy="false"]').waitFor();

/** @type {(page: Page, text: string, input: string) => Promise<void>} */
async function enter(page, text, input) {
  await page.fill("#text", text);
  await page.fill("#input", input);
  await answered(page);
}

/** @param {Page} page */
const scrollsSideways = (page) => page.evaluate(() => document.documentElement.scrollWidth > innerWidth);

test("a report steps through a parse, from the root of its tree", async () => {
  const page = await open(report("E -> E + T | T\nT -> id", "id + id"));
  assert.equal(await configuration(page), "E $ | id | T E' | E");
  await page.click("#next");
  assert.equal(await configuration(page), "T E' $ | id | id | E T E'");
  await page.keyboard.press("ArrowRight");
  await page.keyboard.press("ArrowRight");
  assert.equal(await configuration(page), "E' $ | + | + T E' | E T E' id");
  await page.keyboard.press("End");
  assert.equal(await configuration(page), "$ | $ |  | E T E' id + T E' id ε");
});

test("on a phone, a report keeps the cell in use in view", async () => {
  const page = await open(report(readFileSync("cli/tests/textbook/expression.bnf", "utf8"), "(id + id) * id"), 390);
  assert.equal(await scrollsSideways(page), false);
  while ((await texts(page, "#move")) !== "accept") {
    const [name, cell, panel] = await Promise.all(
      ["#cells tbody th.in-use", "#cells td.in-use", "#cells .scroll"].map((it) =>
        page.evaluate((selector) => document.querySelector(selector)?.getBoundingClientRect().toJSON(), it),
      ),
    );
    assert.ok(!cell || (cell.left >= name.right - 1 && cell.right <= panel.right + 1));
    await page.keyboard.press("ArrowRight");
  }
});

test("a grammar is typed, its conflict is met and fixed, and a parse is stepped through", async () => {
  const page = await open(address);
  await enter(page, "", "iiaea");
  await page.locator("#text").pressSequentially("S -> iS | iSeS | a");
  await answered(page);
  assert.equal(await texts(page, "#verdict"), "refused");
  assert.match(await texts(page, "#reading"), /compact/);
  assert.equal(await texts(page, "#marks mark"), "iS iSeS");
  assert.equal(await page.locator("#diagnostics svg").count(), 2);
  await page.click("#tab-Table");
  assert.equal(await texts(page, "td.clash"), "i S i S e S");

  await page.locator(".fixes button", { hasText: "prefer" }).first().click();
  await answered(page);
  assert.equal(await page.inputValue("#text"), "S -> iS | #[prefer] iSeS | a");
  assert.equal(await texts(page, "#verdict"), "LL(1) after rewriting");

  await page.click("#tab-Parse");
  await page.click("#first");
  await page.keyboard.press("ArrowRight");
  assert.equal(await configuration(page), "i S S' $ | i |  | S i S S'");
  await page.focus("#tab-Parse");
  await page.keyboard.press("End");
  await answered(page);
  assert.match(await texts(page, ".code pre.in-use"), /fn s\(.*"S"/s);
  assert.equal(await texts(page, "#move"), "match i");

  await page.reload();
  await answered(page);
  const [download] = await Promise.all([page.waitForEvent("download"), page.click("#download")]);
  assert.equal(readFileSync(await download.path(), "utf8"), "S -> iS | #[prefer] iSeS | a");
});

test("every example parses its input, and every view fits a phone", async () => {
  const page = await open(address, 390);
  for (const label of await page.locator("#examples optgroup option").allTextContents()) {
    await page.selectOption("#examples", { label });
    await answered(page);
    const isRefused = (await texts(page, "#verdict")) === "refused";
    assert.equal(await page.locator("#move.accept").count(), Number(!isRefused), label);
    assert.equal(isRefused, /ambiguous|dangling/.test(label), label);
    for (const title of await page.getByRole("tab").allTextContents()) {
      await page.locator(`#tab-${title}`).dispatchEvent("click");
      await answered(page);
      assert.equal(await scrollsSideways(page), false, `${label}: ${title}`);
    }
  }
});

test("an automaton's run is stepped through", async () => {
  const page = await open(address);
  await enter(page, "start q Z\naccept empty\nδ(q, a, Z) = (p, AZ)\nδ(p, b, A) = (p, ε)\nδ(p, ε, Z) = (p, ε)", "ab");
  await page.click("#first");
  await page.click("#next");
  assert.equal(await texts(page, "#stack li, #tape .next, .states .in-use"), "b A Z b, A → ε p");
});

test("a late answer does not replace a newer one, and a refusal leaves the page alive", async () => {
  const page = await open(address);
  await answered(page);
  const held = new Promise((resolve) => {
    void page.route("**/answer", async (route) => resolve([route, await route.fetch()]), { times: 1 });
  });
  await page.fill("#text", "S -> S S | old");
  const [route, response] = await held;
  await enter(page, "S -> new", "new");
  await route.fulfill({ response });
  await page.waitForTimeout(200);
  assert.equal(await texts(page, "#verdict, #move"), "LL(1) as written accept");

  await enter(page, "S -> " + "long".repeat(300_000), "");
  assert.match(await texts(page, "#notice"), /too large/);
  await enter(page, "S -> '<img src=x>'", "<img src=x>");
  assert.equal(await texts(page, "#notice, #move, img"), " accept");
});
