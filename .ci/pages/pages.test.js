// The report and both forms of the workbench, in two real browsers. ONLY="firefox static" picks one pair.
import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { after, afterEach, before, describe, test } from "node:test";
import { BROWSERS, FORMS, answered, configuration, enter, fill, folder, foresee, openTab, pick, play, screenshot, scrollsSideways, texts } from "./harness.js";

/**
 * @typedef {import("playwright-core").Page} Page
 * @typedef {(url?: string, width?: number) => Promise<Page>} Open Pages of one test share their storage.
 */

const STRONG = "S -> a b A | ε\nA -> S a a | b";

/** @type {(grammar: string, ...parameters: string[]) => string} */
function report(grammar, ...parameters) {
  execFileSync(foresee, ["report", "-", ...parameters, "-o", join(folder, "page.html")], { input: grammar, stdio: "pipe" });
  return `file://${join(folder, "page.html")}`;
}

/** @param {Open} open */
function reportTests(open) {
  test("a report steps through a parse, from the root of its tree", async () => {
    const page = await open(report("E -> E + T | T\nT -> id", "--text", "id + id"));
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
    const page = await open(report(readFileSync("cli/tests/textbook/expression.bnf", "utf8"), "--text", "(id + id) * id"), 390);
    assert.equal(await scrollsSideways(page), false);
    while ((await texts(page, "#move")) !== "accept") {
      const [name, cell, panel] = await page.evaluate(() =>
        ["#cells tbody th.in-use", "#cells td.in-use", "#cells .scroll"].map((it) => document.querySelector(it)?.getBoundingClientRect().toJSON()),
      );
      assert.ok(!cell || (cell.left >= name.right - 1 && cell.right <= panel.right + 1));
      await page.keyboard.press("ArrowRight");
    }
  });

  test("a report steps with two tokens, and through an automaton", async () => {
    assert.equal(await configuration(await open(report(STRONG, "--lookahead", "2", "--text", "abb"))), "S $ | a b | a b A | S");
    const page = await open(report(readFileSync("cli/tests/textbook/anbn.pda", "utf8"), "--text", "ab"));
    await page.click("#next");
    assert.equal(await texts(page, "#stack li, #tape .next"), "b A Z");
  });
}

/** @param {Open} open */
function serverTests(open) {
  test("typed text outlives a new port and a changed file", async () => {
    const file = join(folder, "exercise.bnf");
    /** @type {(text: string) => Promise<[Page, () => void]>} */
    const start = async (text) => {
      writeFileSync(file, text);
      const server = await play(file, "--text", "a");
      return [await open(server.address), server.close];
    };
    let [page, close] = await start("S -> a");
    assert.equal(await texts(page, "#input-verdict"), "accepted");
    await fill(page, "#text", "S -> a | mine");
    await answered(page);
    await page.waitForTimeout(200);
    close();
    [page, close] = await start("S -> a");
    assert.equal(await page.inputValue("#text"), "S -> a | mine");
    close();
    [page, close] = await start("S -> a a");
    assert.equal(await page.inputValue("#text"), "S -> a a");
    await page.click("#own");
    assert.equal(await page.inputValue("#text"), "S -> a | mine");
    close();
  });
}

/** @type {(open: Open, name: string) => void} */
function viewTests(open, name) {
  test("a grammar is typed, its conflict is met and fixed, and a parse is stepped through", async () => {
    const page = await open();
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
    await openTab(page, "Code");
    assert.match(await texts(page, ".code pre.in-use"), /fn s\(.*"S"/s);
    assert.equal(await texts(page, "#move"), "match i");
  });

  test("the views follow k, and a wrong k gets a message", async () => {
    const page = await open();
    await fill(page, "#lookahead", "2");
    await enter(page, STRONG, "a b b");
    await page.click("#first");
    assert.equal(await configuration(page), "S $ | a b | a b A | S");
    await openTab(page, "Sets");
    assert.equal(await texts(page, "#view > article:first-of-type tr"), "nullableFIRST2FOLLOW2 Syesa b, εa a, $ Anoa a, a b, ba a, $");
    for (const wrong of ["0", "33", "abc"]) {
      await fill(page, "#lookahead", wrong);
      await answered(page);
      assert.match(await texts(page, "#diagnostics"), /from 1 to 32/);
    }
    await pick(page, "LL(2), but not strong");
    assert.equal(await texts(page, "#verdict"), "LL(2) as written, but not strong");
  });

  test("every example parses its input, and every view fits a phone", async () => {
    const page = await open(undefined, 390);
    const labels = await page.locator("#examples optgroup option").allTextContents();
    assert.equal(labels.length, 15);
    for (const label of labels) {
      await pick(page, label);
      const isRefused = (await texts(page, "#verdict")) === "refused";
      assert.equal(await texts(page, "#input-verdict, #move.accept"), isRefused ? "accepted" : "accepted accept", label);
      assert.equal(isRefused, /ambiguous|dangling/.test(label), label);
      const tooWide = await page.evaluate(async () => {
        const found = [];
        for (const { id } of document.querySelectorAll("[role=tab]")) {
          document.getElementById(id)?.click();
          while (document.querySelector('[aria-busy="true"]')) await new Promise((resolve) => setTimeout(resolve, 5));
          if (document.documentElement.scrollWidth > innerWidth || !document.getElementById("view")?.textContent) found.push(id);
        }
        return found;
      });
      assert.deepEqual(tooWide, [], label);
    }
  });

  for (const width of [390, 1280]) {
    test(`at ${width} pixels, both trees of the dangling else are whole`, async () => {
      const page = await open(undefined, width);
      await pick(page, "The dangling else");
      await openTab(page, "Tree");
      const cut = await page.locator(".trees .scroll").evaluateAll((all) => all.map((it) => it.scrollWidth > it.clientWidth + 1));
      assert.deepEqual(cut, [false, false, false, false]);
      await screenshot(page, `${name}-${width}-dangling`);
      await pick(page, "LL(2), but not strong");
      for (const title of ["Table", "Parse"]) {
        await openTab(page, title);
        await screenshot(page, `${name}-${width}-${title}`);
      }
      assert.equal(await scrollsSideways(page), false);
    });
  }

  test("an automaton's run is stepped through", async () => {
    const page = await open();
    await enter(page, "start q Z\naccept empty\nδ(q, a, Z) = (p, AZ)\nδ(p, b, A) = (p, ε)\nδ(p, ε, Z) = (p, ε)", "ab");
    await page.click("#first");
    await page.click("#next");
    assert.equal(await texts(page, "#stack li, #tape .next, .states .in-use"), "b A Z b, A → ε p");
  });

  test("a broken input is marked, and a long one is judged", async () => {
    const page = await open();
    await pick(page, "JSON");
    await fill(page, "#input", '{"𝜀": [1, :]}');
    await answered(page);
    assert.match(await texts(page, "#input-marks mark"), /:/);
    assert.equal(await texts(page, "#input-verdict"), "rejected");
    assert.match(await texts(page, "#move"), /expected/);
    await screenshot(page, `${name}-broken`);
    await fill(page, "#input", JSON.stringify(Array(10_500).fill(1)));
    await answered(page);
    assert.equal(await texts(page, "#input-verdict"), "accepted");
  });

  test("Go there scrolls, and typing leaves the code where it is", async () => {
    const page = await open();
    await pick(page, "A small language");
    await openTab(page, "Code");
    const code = page.locator(".code .scroll").first();
    await code.evaluate((it) => (it.scrollTop = 700));
    const text = await page.inputValue("#text");
    await fill(page, "#text", `${text} `);
    await answered(page);
    assert.equal(await code.evaluate((it) => it.scrollTop), 700);

    await fill(page, "#text", `${text}${"\n".repeat(40)}broken = missing;`);
    await answered(page);
    await page.locator("#text").evaluate((it) => (it.scrollTop = 0));
    await page.locator("#diagnostics button").first().click();
    await page.waitForFunction(() => {
      const [mark, field] = ["#marks mark.error", "#text"].map((it) => document.querySelector(it)?.getBoundingClientRect());
      return mark && field && mark.top > field.top && mark.bottom < field.bottom;
    });
  });

  test("long work can be stopped, and the page lives on", async () => {
    const page = await open();
    // The grammar grows until its answer is slow, so no machine is too fast for this test.
    const isStopped = await page.evaluate(async () => {
      const [field, work, results] = ["#text", "#work", "#results"].map((it) => document.querySelector(it));
      if (!(field instanceof HTMLTextAreaElement && work instanceof HTMLElement && results)) return false;
      for (let size = 400; size < 20_000; size *= 2) {
        const rule = (/** @type {number} */ at) => `R${at} -> R${(at + 1) % size} R${(at * 7) % size} | t${at % 20} R${(at * 3) % size} | x`;
        field.value = Array.from({ length: size }, (_, at) => rule(at)).join("\n");
        field.dispatchEvent(new Event("input"));
        while (work.hidden && results.ariaBusy === "true") await new Promise((resolve) => setTimeout(resolve, 10));
        if (results.ariaBusy === "false") continue;
        work.querySelector("button")?.click();
        return true;
      }
      return false;
    });
    assert.deepEqual([isStopped, await texts(page, "#work span")], [true, "Stopped."]);
    await page.click("#stop");
    await enter(page, "S -> '<img src=x>'", "<img src=x>");
    assert.equal(await texts(page, "#verdict, #notice, #move, img"), "LL(1) as written  accept");
    await enter(page, "S -> " + "long".repeat(300_000), "");
    assert.match(await texts(page, "#notice"), /too large/);
  });
}

/** @param {Open} open */
function textTests(open) {
  /** @param {Page} page */
  const reload = async (page) => {
    await page.reload();
    await answered(page);
  };

  test("no example, reload or second tab loses typed text", async () => {
    const page = await open();
    await enter(page, "S -> first", "first");
    await pick(page, "Balanced pairs");
    await page.keyboard.press("Control+z");
    assert.equal(await page.inputValue("#text"), "S -> first");
    await page.keyboard.press("Control+Shift+z");
    await reload(page);
    assert.equal(await page.inputValue("#text"), "S -> a S b S | ε\n");
    await fill(page, "#text", "S -> second");
    await pick(page, "JSON");
    await page.click("#own");

    const other = await open();
    await fill(other, "#text", "S -> third");
    await page.bringToFront();
    await page.locator("#examples option", { hasText: "third" }).waitFor({ state: "attached" });
    await fill(page, "#text", "S -> fourth");
    await reload(page);
    assert.match(await texts(page, "optgroup[label^=Your] option"), /^S -> fourth .* S -> third .* S -> first /);
    page.once("dialog", (dialog) => dialog.accept());
    await page.click("#delete");
    await reload(page);
    assert.match(await texts(page, "optgroup[label^=Your] option"), /^S -> third /);
  });

  test("text that the first release stored still opens", async () => {
    const page = await open();
    await page.evaluate(() => {
      const question = { name: "json", text: "S -> old", input: "old", notation: "", empty: "", lookahead: "2", start: "" };
      sessionStorage.clear();
      localStorage.setItem("foresee ", JSON.stringify({ tab: "Sets", question }));
    });
    await reload(page);
    assert.deepEqual(await Promise.all(["#text", "#input", "#lookahead"].map((it) => page.inputValue(it))), ["S -> old", "old", "2"]);
  });

  test("a link carries an exercise as text, and replaces nothing", async () => {
    const page = await open();
    const text = "S -> '<img src=x onerror=f()>' + S | '&#%' | ε";
    await fill(page, "#lookahead", "2");
    await enter(page, text, "&#%");
    await openTab(page, "Table");
    await page.click("#share");
    const link = await page.inputValue("#link");
    await fill(page, "#lookahead", "");
    await enter(page, "S -> mine", "mine");
    await openTab(page, "Sets");
    await page.evaluate((it) => location.assign(it), link);
    await page.locator("#own").waitFor();
    for (const reader of [page, await open(link)]) {
      await answered(reader);
      assert.deepEqual(await Promise.all(["#text", "#input", "#lookahead"].map((it) => reader.inputValue(it))), [text, "&#%", "2"]);
      assert.equal(await texts(reader, "[aria-selected=true], img"), "Table");
      await reader.locator("#own").dispatchEvent("click");
      assert.equal(await reader.inputValue("#text"), "S -> mine");
    }
  });

  test("a file opens, and a download reads as the page read it", async () => {
    const page = await open();
    await page.setInputFiles("#file", { name: "week 3.txt", mimeType: "text/plain", buffer: Buffer.from("\ufeffS -> a\r\n  | b", "utf16le") });
    await page.waitForFunction(() => document.querySelector("textarea")?.value === "S -> a\n  | b");
    await pick(page, "JSON");
    await page.selectOption("#notation", "ebnf");
    await enter(page, "S -> ( a ) b", "a b");
    assert.equal(await texts(page, "#input-verdict"), "accepted");
    const [name, bytes] = await page.evaluate(
      () =>
        new Promise((resolve) => {
          /** @type {Blob | MediaSource} */
          let saved;
          URL.createObjectURL = (blob) => ((saved = blob), "");
          HTMLAnchorElement.prototype.click = function () {
            if (saved instanceof Blob) void saved.text().then((it) => resolve([this.download, it]));
          };
          document.getElementById("download")?.click();
        }),
    );
    assert.equal(name, "grammar.bnf");
    writeFileSync(join(folder, name), bytes);
    execFileSync(foresee, ["parse", join(folder, name), "--text", "a b"], { stdio: "pipe" });
  });
}

for (const [browserName, launch] of Object.entries(BROWSERS)) {
  for (const [formName, serve] of Object.entries(FORMS)) {
    if (!`${browserName} ${formName}`.includes(process.env.ONLY ?? "")) continue;
    describe(`${browserName} ${formName}`, () => {
      /** @type {import("playwright-core").Browser} */
      let browser;
      /** @type {{ address: string, close: () => void }} */
      let host;
      /** @type {import("playwright-core").BrowserContext | undefined} */
      let context;
      /** @type {Error[]} */
      const errors = [];
      before(async () => void ([browser, host] = await Promise.all([launch(), serve()])));
      after(() => Promise.all([browser.close(), host.close()]));
      afterEach(async () => {
        await context?.close();
        context = undefined;
        assert.deepEqual(errors.splice(0), []);
      });

      /** @type {Open} */
      const open = async (url = host.address, width = 1280) => {
        context ??= await browser.newContext({ viewport: { width, height: 800 } });
        const page = await context.newPage();
        page.on("pageerror", (error) => errors.push(error));
        await page.goto(url);
        if (url.startsWith("http")) await answered(page);
        return page;
      };
      viewTests(open, `${browserName}-${formName}`);
      textTests(open);
      if (formName === "local") [reportTests, serverTests].forEach((tests) => tests(open));
    });
  }
}
