// Serves a built page on this machine, and drives it in Chromium as a user would.

import { execFileSync } from "node:child_process";
import { readFile } from "node:fs/promises";
import { createServer } from "node:http";
import { basename, extname, join, resolve } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { gunzipSync } from "node:zlib";
import { chromium } from "playwright-core";
import { PNG } from "pngjs";

export const ROOT = resolve(import.meta.dirname, "../..");
export const FOLDER = process.env.PAGE_FOLDER ?? join(ROOT, "target/web");
/** A plain host: a sub-path with a blank in it, no special headers, and no media type for WebAssembly. */
const SUB_PATH = "/a%20course/llp/";
/** @type {Record<string, string>} */
const MEDIA_TYPES = { ".html": "text/html", ".js": "text/javascript", ".css": "text/css", ".svg": "image/svg+xml" };

export async function serve() {
  const server = createServer(async (request, response) => {
    const name = request.url === SUB_PATH ? "index.html" : basename(request.url ?? "");
    const body = request.url?.startsWith(SUB_PATH) ? await readFile(join(FOLDER, name)).catch(() => null) : null;
    response.writeHead(body ? 200 : 404, { "content-type": MEDIA_TYPES[extname(name)] ?? "application/octet-stream" });
    response.end(body);
  });
  await new Promise((ready) => server.listen(0, "127.0.0.1", () => ready(undefined)));
  const { port } = /** @type {import("node:net").AddressInfo} */ (server.address());
  return { address: `http://127.0.0.1:${port}${SUB_PATH}`, close: () => void server.close() };
}

export async function launch() {
  const server = await serve();
  const browser = await chromium.launch({
    executablePath: process.env.CHROMIUM ?? execFileSync("which", ["chromium"], { encoding: "utf8" }).trim(),
    args: ["--use-angle=swiftshader", "--enable-unsafe-swiftshader", "--disable-quic"],
    // It needs no display, and one that is named but gone would cost it WebGL.
    env: { ...process.env, DISPLAY: undefined, WAYLAND_DISPLAY: undefined },
  });
  const { address } = server;
  return {
    address,
    /** A new visitor's tab. @param {import("playwright-core").BrowserContextOptions} options */
    async tab(options = {}) {
      const permissions = ["clipboard-read", "clipboard-write"];
      const context = await browser.newContext({ viewport: { width: 1440, height: 900 }, permissions, ...options });
      return new Tab(await context.newPage(), address);
    },
    async closeTabs() {
      await Promise.all(browser.contexts().map((context) => context.close()));
    },
    async close() {
      await browser.close();
      server.close();
    },
  };
}

/**
 * Waits until `look` gives something, and returns that.
 * @template T
 * @param {string} what
 * @param {() => Promise<T>} look
 */
export async function until(what, look) {
  for (const deadline = Date.now() + 60_000; Date.now() < deadline; await sleep(100)) {
    const found = await look();
    if (found) return found;
  }
  throw new Error(`never saw ${what}`);
}

/** The part of a saved run that lists its events. @param {string} run */
export const steps = (run) => run.slice(run.indexOf("history: ["));

export class Tab {
  /**
   * @param {import("playwright-core").Page} page
   * @param {string} address
   */
  constructor(page, address) {
    this.page = page;
    this.address = address;
    /** @type {string[]} */
    this.requests = [];
    page.on("request", (request) => this.requests.push(request.url()));
  }

  async visit(fragment = "") {
    await this.page.goto(this.address + fragment);
    await this.started();
  }

  async started() {
    await this.page.locator("#cover").waitFor({ state: "hidden", timeout: 120_000 });
    await this.runHas(/version/);
    await this.frames();
  }

  /** Waits for the app to have drawn what it was last told. */
  async frames() {
    for (let frame = 0; frame < 4; frame++) await this.page.evaluate(() => new Promise(requestAnimationFrame));
  }

  /** @param {number[]} point */
  async click([x, y]) {
    await this.page.mouse.move(x, y);
    await this.frames();
    await this.page.mouse.click(x, y);
    await this.frames();
  }

  /** @param {number[][]} points */
  async drag(...points) {
    for (const [index, [x, y]] of points.entries()) {
      await this.page.mouse.move(x, y);
      await this.frames();
      if (index === 0) await this.page.mouse.down();
      await this.frames();
    }
    await this.page.mouse.up();
  }

  /** @param {string[]} keys */
  async press(...keys) {
    for (const key of keys) {
      await this.page.keyboard.press(key);
      await this.frames();
    }
  }

  /** The saved run that a reload would open. A canvas has no elements to ask, so this is how tests see the state. */
  async run() {
    const link = await this.page.evaluate(() =>
      sessionStorage.getItem(`llp-tower ${location.pathname}${location.hash}`),
    );
    return link ? gunzipSync(Buffer.from(link.split("run=")[1], "base64url")).toString() : "";
  }

  /** @param {RegExp} pattern */
  runHas(pattern) {
    return until(`${pattern} in the run`, async () => {
      const run = await this.run();
      return pattern.test(run) ? run : "";
    });
  }

  /** @param {{ name: string, text: string }[]} files */
  drop(files) {
    return this.page.evaluate((files) => {
      const dataTransfer = new DataTransfer();
      for (const { name, text } of files) dataTransfer.items.add(new File([text], name));
      const event = new DragEvent("drop", { dataTransfer, bubbles: true, cancelable: true });
      document.querySelector("canvas")?.dispatchEvent(event);
    }, files);
  }

  /** The file that `action` downloads. @param {() => Promise<unknown>} action */
  async download(action) {
    const [download] = await Promise.all([this.page.waitForEvent("download"), action()]);
    return { name: download.suggestedFilename(), content: await readFile(await download.path()) };
  }

  /** Whether the pixel at a point is mostly red. @param {number[]} point */
  async isRed([x, y]) {
    const [red, green, blue] = PNG.sync.read(await this.page.screenshot({ clip: { x, y, width: 1, height: 1 } })).data;
    return red > 1.5 * green && red > 1.5 * blue;
  }
}
