// Serves the built site on the loopback address, and opens it in Chromium.

import { existsSync } from "node:fs";
import { readFile } from "node:fs/promises";
import { createServer } from "node:http";
import { delimiter, extname, join } from "node:path";
import { fileURLToPath } from "node:url";
import { chromium } from "playwright-core";

/** @import { BrowserContextOptions, Page } from "playwright-core" */

export const SITE = process.env.ISOTOPY_SITE ?? fileURLToPath(new URL("../../target/web", import.meta.url));
/** The site is served from a folder, as a file host may do, so an absolute path in it would fail. */
const FOLDER = "/some/folder/";
const TYPES = { ".html": "text/html", ".js": "text/javascript", ".css": "text/css", ".wasm": "application/wasm", ".png": "image/png", ".svg": "image/svg+xml", ".ttf": "font/ttf" };
/** Only a failing test waits this long. */
const PATIENCE_MS = 120_000;

export const DESKTOP = { viewport: { width: 1000, height: 700 } };
export const PHONE = { viewport: { width: 390, height: 760 }, hasTouch: true, isMobile: true };

function findChromium() {
  const folders = (process.env.PATH ?? "").split(delimiter);
  const found = ["chromium", "chromium-browser", "google-chrome"].flatMap(name => folders.map(folder => join(folder, name))).find(existsSync);
  if (!found) throw new Error("chromium is not on PATH");
  return found;
}

export async function launch() {
  if (!existsSync(join(SITE, "index.html"))) throw new Error(`${SITE} has no site: run \`cargo xtask web\``);
  const server = createServer(async (request, response) => {
    // `URL` has removed every `..` from the path.
    const { pathname } = new URL(request.url ?? "", "http://127.0.0.1"), file = pathname.slice(FOLDER.length) || "index.html";
    const body = pathname.startsWith(FOLDER) && await readFile(join(SITE, file)).catch(() => null);
    if (body) response.writeHead(200, { "Content-Type": TYPES[extname(file)], "Cache-Control": "max-age=600" }).end(body);
    else response.writeHead(404).end();
  });
  await new Promise(resolve => server.listen(0, "127.0.0.1", resolve).unref());
  const url = `http://127.0.0.1:${server.address().port}${FOLDER}`;
  const args = ["--use-angle=swiftshader", "--enable-unsafe-swiftshader", "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1"];
  const browser = await chromium.launch({ executablePath: findChromium(), args });

  return {
    url,
    close: () => browser.close(),
    /**
     * Opens the site in a new profile. `faults` gathers uncaught errors, breaches of the security policy, failed
     * requests and requests to other places.
     * @param {BrowserContextOptions} options
     * @param {string} hash
     * @returns {Promise<{ page: Page, faults: string[], requests: string[] }>}
     */
    async open(options, hash = "") {
      const context = await browser.newContext({ reducedMotion: "reduce", ...options }), page = await context.newPage();
      const faults = [], requests = [];
      page.setDefaultTimeout(PATIENCE_MS);
      page.on("pageerror", error => faults.push(`${error.stack}`));
      page.on("console", message => message.type() === "error" && faults.push(message.text()));
      context.on("request", request => request.url().startsWith(url) ? requests.push(request.url().slice(url.length)) : faults.push(request.url()));
      await page.goto(url + hash);
      return { page, faults, requests };
    },
  };
}
