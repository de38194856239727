// Starts the browsers and both forms of the workbench. FORESEE, CHROMIUM and FIREFOX name the programs, and SITE
// the folder that workbench/build-page.sh made. With SCREENSHOTS, pictures go to that folder.
import { spawn } from "node:child_process";
import { once } from "node:events";
import { mkdtempSync, readFileSync, rmSync } from "node:fs";
import { createServer } from "node:http";
import { tmpdir } from "node:os";
import { basename, extname, join } from "node:path";
import { chromium, firefox } from "playwright-core";

/** @typedef {import("playwright-core").Page} Page */

export const foresee = process.env.FORESEE ?? "foresee";
export const folder = mkdtempSync(join(tmpdir(), "foresee-"));
process.on("exit", () => rmSync(folder, { recursive: true }));

export const BROWSERS = {
  chromium: () => chromium.launch({ executablePath: process.env.CHROMIUM }),
  // This channel drives a Firefox without Playwright's patches, over WebDriver BiDi.
  // package.json pins Playwright, since 1.66 sends a BiDi command that Debian's Firefox does not have.
  firefox: () => firefox.launch({ channel: "moz-firefox", executablePath: process.env.FIREFOX }),
};

/** @param {string[]} parameters */
export async function play(...parameters) {
  const env = { ...process.env, XDG_STATE_HOME: folder };
  const server = spawn(foresee, ["play", "--port", "0", "--no-open", ...parameters], { env, stdio: ["ignore", "pipe", "ignore"] });
  process.on("exit", () => server.kill());
  const address = String((await once(server.stdout, "data"))[0]).trim();
  return { address: `${address}/`, close: () => void server.kill() };
}

/** A plain host, which serves the folder below a path and does not know the type of WebAssembly. */
async function staticHost() {
  const server = createServer(({ url = "" }, response) => {
    const name = url.endsWith("/") ? "index.html" : basename(url);
    const type = { ".html": "text/html", ".css": "text/css", ".js": "text/javascript" }[extname(name)] ?? "application/octet-stream";
    try {
      if (!url.startsWith("/course/")) throw new Error(url);
      const body = readFileSync(join(process.env.SITE ?? "target/site", name));
      response.writeHead(200, { "Content-Type": type }).end(body);
    } catch {
      response.writeHead(404).end();
    }
  });
  await once(server.listen(0, "127.0.0.1"), "listening");
  const { port } = /** @type {import("node:net").AddressInfo} */ (server.address());
  return { address: `http://127.0.0.1:${port}/course/`, close: () => server.close().closeAllConnections() };
}

export const FORMS = { local: play, static: staticHost };

/** @type {(page: Page, selector: string) => Promise<string>} */
export const texts = async (page, selector) => (await page.locator(selector).allTextContents()).map((it) => it.trim()).join(" ");

/**
 * The stack, the lookahead, the cell in use and the tree.
 * @param {Page} page
 */
export async function configuration(page) {
  const parts = ["#stack li", "#tape .next", "#cells td.in-use", "#tree > g:not(.unseen) text"];
  return (await Promise.all(parts.map((part) => texts(page, part)))).join(" | ");
}

/** @param {Page} page */
export const answered = (page) => page.locator('#results[aria-busy="false"]').waitFor({ state: "attached" });

/**
 * Sets a field at once, as pasting does. Over BiDi, Playwright's own `fill` presses a key for each character.
 * @type {(page: Page, selector: string, text: string) => Promise<void>}
 */
export const fill = (page, selector, text) =>
  page.evaluate(([selector, value]) => void Object.assign(document.querySelector(selector) ?? document, { value }).dispatchEvent(new Event("input")), [selector, text]);

/** @type {(page: Page, text: string, input: string) => Promise<void>} */
export async function enter(page, text, input) {
  await fill(page, "#text", text);
  await fill(page, "#input", input);
  await answered(page);
}

/** @type {(page: Page, label: string) => Promise<void>} */
export async function pick(page, label) {
  await page.selectOption("#examples", { label });
  await answered(page);
}

/** @type {(page: Page, title: string) => Promise<void>} */
export async function openTab(page, title) {
  await page.locator(`#tab-${title}`).dispatchEvent("click");
  await answered(page);
}

/** @param {Page} page */
export const scrollsSideways = (page) => page.evaluate(() => document.documentElement.scrollWidth > innerWidth);

/** @type {(page: Page, name: string) => Promise<void>} */
export async function screenshot(page, name) {
  if (process.env.SCREENSHOTS) await page.screenshot({ path: join(process.env.SCREENSHOTS, `${name}.png`), fullPage: true });
}
