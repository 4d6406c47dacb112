// What a visitor does with the built page. LLP_TOWER names the desktop program, whose runs the page must repeat.
// If SCREENSHOTS names a folder, pictures are left there.

import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { mkdtempSync, readFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { after, afterEach, test } from "node:test";
import { pathToFileURL } from "node:url";
import { FOLDER, ROOT, launch, steps, until } from "./harness.js";

/** @typedef {import("./harness.js").Tab} Tab */

// Points in a window of 1440 by 900.
const MORE_MENU = [1398, 20];
const COPY_LINK = [1222, 198];
const CONSERVATIVE = [549, 20];
const GATE_2 = [723, 227];
const BADGE = [16, 62];
/** A run in which nothing happens but what the test does. */
const QUIET = "#amended?arrivals=0&departures=0";

const site = await launch();
after(() => site.close());
afterEach(() => site.closeTabs());

/** @param {Tab} tab @param {string} name */
async function photograph(tab, name) {
  if (process.env.SCREENSHOTS) await tab.page.screenshot({ path: join(process.env.SCREENSHOTS, `${name}.png`) });
}

test("the first minute works, asks nothing of any other host, and survives a reload", async () => {
  const tab = await site.tab();
  await tab.visit(QUIET);
  await tab.click(GATE_2);
  await tab.runHas(/User\("~rho2"\)/);
  await tab.drag([900, 20], [1180, 20]);
  await tab.runHas(/window: 64/);
  assert.equal(await tab.isRed(BADGE), false);
  await photograph(tab, "page");

  // No window is enough for the conservative attitude on `amended`.
  await tab.click(CONSERVATIVE);
  await tab.runHas(/attitude: conservative/);
  await until("an error in the banner", () => tab.isRed(BADGE));
  assert.deepEqual(
    tab.requests.filter((url) => !url.startsWith(site.address)),
    [],
  );

  await tab.page.reload();
  await tab.started();
  const { content } = await tab.download(() => tab.press("Control+s", "Enter"));
  assert.match(content.toString(), /User\("~rho2"\)/);
  assert.match(content.toString(), /attitude: conservative/);
});

test("a question is answered, and that and the progress survive a reload", async () => {
  const [A1_TO_NE, CHECK] = [
    [170, 138],
    [245, 138],
  ];
  const tab = await site.tab();
  const stored = () => tab.page.evaluate(() => JSON.stringify([{ ...localStorage }, { ...sessionStorage }]));
  await tab.visit("#lesson-supervisor?page=3");
  await tab.runHas(/answered: 0/);
  assert.doesNotMatch(await stored(), /solved/);
  await tab.click(A1_TO_NE);
  await tab.click(CHECK);
  await tab.runHas(/answered: 1/);
  await photograph(tab, "question");

  await tab.page.reload();
  await tab.started();
  await tab.press(".");
  await tab.runHas(/Dispatcher\("beta"\)/);
  assert.match(await stored(), /solved:\[\(\\"What a supervisor does\\",2\)\]/);
});

test("going back brings the run that was there, and a cut link does not take its place", async () => {
  const tab = await site.tab();
  await tab.visit(QUIET);
  await tab.click(GATE_2);
  await tab.runHas(/User\("~rho2"\)/);
  const savedRun = async () => (await tab.download(() => tab.press("Control+s", "Enter"))).content.toString();

  await tab.page.evaluate(() => (location.hash = "#cat-and-mouse"));
  await tab.runHas(/name: "Cat"/);
  // An option that changes nothing marks the kept links, so that it shows when the app has written its own again.
  await tab.page.evaluate(() => {
    for (const [key, link] of Object.entries(sessionStorage))
      sessionStorage.setItem(key, link.replace("?", "?edit=0&"));
  });
  await tab.page.goBack();
  const isKeptAgain = () =>
    !sessionStorage.getItem(`llp-tower ${location.pathname}${location.hash}`)?.includes("edit=0");
  await until("the earlier address to be open", () => tab.page.evaluate(isKeptAgain));
  assert.match(await savedRun(), /User\("~rho2"\)/);

  await tab.page.evaluate(() => (location.hash = "#v1/?run=H4sIAAAA"));
  await tab.frames();
  await tab.page.reload();
  await tab.started();
  assert.match(await savedRun(), /User\("~rho2"\)/);
});

test("two tabs each keep a copy of their unsaved drawing", async () => {
  const tab = await site.tab();
  const copies = () =>
    tab.page.evaluate(() => Object.keys(localStorage).filter((key) => key.includes("drawing")).length);
  await tab.visit("#holding?edit&unsaved");
  await until("the first copy", async () => (await copies()) === 1);
  await photograph(tab, "drawing");
  const other = await tab.page.context().newPage();
  await other.goto(`${site.address}#merge?edit&unsaved`);
  await until("the second copy", async () => (await copies()) === 2);
});

test("a seed gives the desktop program's run", async () => {
  const ticks = 25;
  const record = (/** @type {number} */ count) => {
    const file = join(mkdtempSync(join(tmpdir(), "llp-tower-")), "run.ron");
    const program = process.env.LLP_TOWER ?? join(ROOT, "target/release/llp-tower");
    execFileSync(program, ["run", "busy", "--seed", "7", "--ticks", String(count), "--record", file]);
    return readFileSync(file, "utf8");
  };
  const tab = await site.tab();
  await tab.visit(QUIET);
  await tab.drop([{ name: "start.ron", text: record(1) }]);
  await tab.runHas(/seed: 7/);
  for (let tick = 0; tick < ticks; tick++) await tab.page.keyboard.press(".");
  const expected = steps(record(ticks + 1));
  await until("the same steps", async () => steps(await tab.run()) === expected);
});

test("files open by picker and by drop, and a wrong one leaves the run as it was", async () => {
  const tab = await site.tab();
  await tab.visit(QUIET);
  await tab.drop([{ name: "cut.ron", text: "(title: " }]);
  await tab.click(GATE_2);
  await tab.runHas(/User\("~rho2"\)/);

  const machine = "2\n\nidle 1 1\nstart busy c o\n\nbusy 0 1\nstop idle uc o\n";
  await tab.drop([
    { name: "μηχανή.fsm", text: machine },
    { name: "spec.fsm", text: machine },
  ]);
  await tab.frames();
  await tab.press("Enter");
  assert.match(await tab.runHas(/μηχανή/), /role: spec/);

  const sample = (/** @type {string} */ name) => ({
    name,
    text: readFileSync(join(ROOT, "tests/samples", name), "utf8"),
  });
  await tab.drop([sample("airlock-parts.cif"), sample("airlock.cif")]);
  await tab.frames();
  await tab.press("Enter");
  await tab.runHas(/Inner\.Door\.c_open/);

  await tab.press("Control+o");
  const [picker] = await Promise.all([tab.page.waitForEvent("filechooser"), tab.press("Tab", "Enter")]);
  await picker.setFiles(join(ROOT, "tests/samples/kettle.xml"));
  await until("the kettle", async () => {
    await tab.press("Enter");
    return /kettle/i.test(await tab.run());
  });
});

test("a copied link opens the same run, and a cut one opens nothing", async () => {
  const tab = await site.tab();
  await tab.visit(`${QUIET}&window=17`);
  await tab.click(GATE_2);
  await tab.runHas(/User\("~rho2"\)/);
  await tab.click(MORE_MENU);
  await tab.click(COPY_LINK);
  const link = await until("a copied link", () => tab.page.evaluate(() => navigator.clipboard.readText()));
  assert.ok(link.startsWith(`${site.address}#v1/`), link);

  const other = await site.tab();
  await other.visit(link.slice(site.address.length, -12));
  assert.match(await other.run(), /title: "Busy skies"/);
  await other.page.goto(link);
  assert.match(await other.runHas(/window: 17/), /User\("~rho2"\)/);
});

for (const [device, width, height, gate] of /** @type {const} */ ([
  ["tablet", 820, 1180, [669, 216]],
  ["phone", 390, 844, [339, 200]],
])) {
  test(`a ${device} works by touch`, async () => {
    const tab = await site.tab({ viewport: { width, height }, hasTouch: true });
    await tab.visit(QUIET);
    await tab.frames();
    await tab.page.touchscreen.tap(gate[0], gate[1]);
    await tab.runHas(/User\("~rho2"\)/);
    await photograph(tab, device);
  });
}

test("a browser without WebGL is told so", async () => {
  const { page } = await site.tab();
  await page.addInitScript(() => (HTMLCanvasElement.prototype.getContext = () => null));
  await page.goto(site.address);
  await page.getByText("draws with WebGL").waitFor();
});

test("a browser that can't suspend WebAssembly still runs", async () => {
  const tab = await site.tab();
  await tab.page.addInitScript(() => Reflect.deleteProperty(WebAssembly, "Suspending"));
  await tab.visit(QUIET);
  await tab.click(CONSERVATIVE);
  await until("an error in the banner", () => tab.isRed(BADGE));
});

test("an internal error says so, and offers the run back", async () => {
  const tab = await site.tab();
  await tab.visit(QUIET);
  await tab.click(GATE_2);
  await tab.runHas(/User\("~rho2"\)/);
  await tab.page.evaluate(() => {
    WebGL2RenderingContext.prototype.drawElements = () => {
      throw new Error("<b>a planted fault</b>");
    };
  });
  await tab.page.mouse.move(700, 500);
  await tab.page.getByText("<b>a planted fault</b>").waitFor();
  const { content } = await tab.download(() => tab.page.getByText("Download the run").click());
  assert.match(content.toString(), /User\("~rho2"\)/);
  await Promise.all([tab.page.waitForEvent("load"), tab.page.getByText("Bring the run back").click()]);
  await tab.started();
  await tab.click(CONSERVATIVE);
  assert.match(await tab.runHas(/attitude: conservative/), /User\("~rho2"\)/);
});

test("from a file, and in a sandboxed frame, the page says why it can't start", async () => {
  const { page } = await site.tab();
  await page.goto(pathToFileURL(join(FOLDER, "index.html")).href);
  await page.getByText("won't run it from a file").waitFor();
  await page.route("**/course-notes", (route) =>
    route.fulfill({
      contentType: "text/html",
      body: `<iframe sandbox="allow-scripts" src="${site.address}"></iframe>`,
    }),
  );
  await page.goto(`${site.address}course-notes`);
  await page.frameLocator("iframe").getByText("Add allow-same-origin").waitFor();
});

test("a text is said to be copied only if it was", async () => {
  const tab = await site.tab();
  await tab.visit(QUIET);
  const said = await tab.page.evaluate(async () => {
    const browser = await import(new URL("browser.js", location.href).href);
    /** @type {string[]} */
    const said = [];
    const note = (/** @type {string} */ sentence) => said.push(sentence);
    browser.connect({ receiveLink() {}, receiveNews: note, receiveFailure: note });
    const { clipboard } = navigator;
    // A page on plain http has no `clipboard`.
    Reflect.deleteProperty(Navigator.prototype, "clipboard");
    await browser.copyText("a trace", "Copied.");
    note(await clipboard.readText());
    document.execCommand = () => false;
    await browser.copyText("another", "Copied.");
    return said;
  });
  assert.deepEqual(said, ["Copied.", "a trace", "Nothing was copied, since the browser does not allow it here."]);
});
