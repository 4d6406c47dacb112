// Prints the page's rows of docs/performance.md: `node web/tests/measure.js [MODEL...]`, after `cargo page`.
// Each model is dropped on the page, and played. The last is also supervised exactly, and analysed.

import { readFileSync, readdirSync } from "node:fs";
import { basename, join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { gzipSync } from "node:zlib";
import { ROOT, launch } from "./harness.js";

/** @typedef {import("./harness.js").Tab} Tab */

// Points in a window of 1440 by 900.
const VIEWS = [1398, 95];
const ANALYSIS = [1250, 207];
const COMPARE = [1250, 261];
const ANALYSE = [832, 165];
const SETTINGS = [1250, 342];
const EXACT = [1263, 169];
// The exact supervisor adds an entry at the top of the menu.
const ANALYSIS_UNDER_EXACT = [1250, 234];

/**
 * Times each call that the browser makes into the page's code: frames, slices of background work, and events. What the
 * software renderer then does with a frame is left out, since a graphics card does that elsewhere.
 */
function timeEveryCall() {
  const times = { longest: 0, total: 0 };
  Object.assign(window, { times });
  /** @param {(event: any) => void} action */
  const timed = (action) =>
    /** @this {unknown} @param {unknown} event */
    function (event) {
      const began = performance.now();
      action.call(this, event);
      const note = () => {
        times.total += performance.now() - began;
        times.longest = Math.max(times.longest, performance.now() - began);
      };
      // A suspended task goes on in a microtask, which is queued before this one.
      queueMicrotask(() => queueMicrotask(() => queueMicrotask(note)));
    };
  const { requestAnimationFrame: frame, setTimeout: timer } = window;
  const message = Object.getOwnPropertyDescriptor(MessagePort.prototype, "onmessage")?.set;
  Object.assign(window, {
    requestAnimationFrame: (/** @type {() => void} */ action) => frame(timed(action)),
    setTimeout: (/** @type {() => void} */ action, /** @type {number} */ delay) => timer(timed(action), delay),
  });
  Object.defineProperty(MessagePort.prototype, "onmessage", {
    set(action) {
      message?.call(this, timed(action));
    },
  });
  const listen = EventTarget.prototype.addEventListener;
  /** @type {(this: EventTarget, kind: string, action: any, options: any) => void} */
  EventTarget.prototype.addEventListener = function (kind, action, options) {
    listen.call(this, kind, typeof action === "function" ? timed(action) : action, options);
  };
}

/** The longest call since the last reading, in milliseconds. @param {Tab} tab */
function longestCall(tab) {
  return tab.page.evaluate(() => {
    const { times } = /** @type {any} */ (window);
    const { longest } = times;
    times.longest = 0;
    return Math.round(longest);
  });
}

/** @param {string} name @param {string} link @param {(tab: Tab) => Promise<unknown>} work */
async function measure(name, link, work) {
  const tab = await site.tab();
  await tab.page.addInitScript(timeEveryCall);
  await tab.visit(link);
  await longestCall(tab);
  await work(tab);
  console.log(`| ${name} | ${await longestCall(tab)} ms |`);
  if (process.env.SCREENSHOTS) await tab.page.screenshot({ path: join(process.env.SCREENSHOTS, `${++count}.png`) });
  await site.closeTabs();
}

let count = 0;
const folder = join(ROOT, "target/web");
const gzipped = readdirSync(folder).reduce((sum, name) => sum + gzipSync(readFileSync(join(folder, name))).length, 0);
console.log(`| size, gzipped | ${(gzipped / 1e6).toFixed(2)} MB |`);

const site = await launch();
const first = await site.tab();
await first.page.addInitScript(timeEveryCall);
await first.visit();
const loaded = await first.page.evaluate(() => performance.getEntriesByName("app shown")[0].startTime);
console.log(`| from the request to the app | ${Math.round(loaded)} ms |`);
console.log(`| longest task while starting | ${await longestCall(first)} ms |`);
await site.closeTabs();

await measure("playing `amended` at N = 64", "#amended?window=64", async (tab) => {
  await tab.press("p");
  await sleep(10_000);
});
await measure("the Compare tab's sweep", "#amended", async (tab) => {
  await tab.click(VIEWS);
  await tab.click(COMPARE);
  await sleep(8_000);
});
await measure("analysing `amended` in full", "#amended?arrivals=0&departures=0", async (tab) => {
  await tab.click(VIEWS);
  await tab.click(ANALYSIS);
  await sleep(8_000);
  await tab.click(ANALYSE);
  await sleep(45_000);
});
await measure("opening each page of each built-in scenario", "", async (tab) => {
  for (const file of readdirSync(join(ROOT, "scenarios"))) {
    const pages = readFileSync(join(ROOT, "scenarios", file), "utf8").split("caption:").length - 1;
    const name = basename(file, ".ron");
    const links = pages > 0 ? Array.from({ length: pages }, (_, page) => `${name}?page=${page + 1}`) : [name];
    for (const link of links) {
      await tab.page.evaluate((link) => (location.hash = link), link);
      await sleep(500);
    }
  }
});
for (const model of process.argv.slice(2)) {
  await measure(`opening and playing \`${basename(model)}\``, "", async (tab) => {
    await tab.drop([{ name: basename(model), text: readFileSync(model, "utf8") }]);
    await sleep(12_000);
  });
}
for (const model of process.argv.slice(2).slice(-1)) {
  await measure(`opening \`${basename(model)}\`, supervising it exactly, and analysing it`, "", async (tab) => {
    const total = () => tab.page.evaluate(() => /** @type {any} */ (window).times.total);
    const before = await total();
    await tab.drop([{ name: basename(model), text: readFileSync(model, "utf8") }]);
    await sleep(1_000);
    await tab.press("p");
    for (const point of [VIEWS, SETTINGS, EXACT, VIEWS, ANALYSIS_UNDER_EXACT]) await tab.click(point);
    await sleep(8_000);
    console.log(`| all the tasks of the next row together | ${Math.round((await total()) - before)} ms |`);
  });
}
await site.close();
