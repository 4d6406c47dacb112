// The page in Firefox, which Playwright can't drive as Debian builds it. It needs an X display, `firefox-esr` and `xdotool`.
// LLP_TOWER names the desktop program. If SCREENSHOTS names a folder, a picture is left there.

import assert from "node:assert/strict";
import { execFile, execFileSync, spawn } from "node:child_process";
import { mkdtempSync, readFileSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { test } from "node:test";
import { setTimeout as sleep } from "node:timers/promises";
import { promisify } from "node:util";
import { gzipSync } from "node:zlib";
import { serve, steps, until } from "./harness.js";

const TICKS = 20;

/** A profile that saves downloads in itself, shows no welcome, and calls no service. */
function newProfile() {
  const folder = mkdtempSync(join(tmpdir(), "llp-tower-"));
  const preferences = {
    "browser.download.folderList": 2,
    "browser.download.dir": folder,
    "browser.aboutwelcome.enabled": false,
    "browser.preonboarding.enabled": false,
    "browser.shell.checkDefaultBrowser": false,
    "datareporting.policy.dataSubmissionEnabled": false,
    "network.dns.disabled": true,
    "webgl.force-enabled": true,
  };
  const lines = Object.entries(preferences).map((entry) => `user_pref(${JSON.stringify(entry).slice(1, -1)});`);
  writeFileSync(join(folder, "user.js"), lines.join("\n"));
  return folder;
}

/** @param {number} ticks @param {string} folder */
function desktopRun(ticks, folder) {
  const path = join(folder, `${ticks}.ron`);
  execFileSync(process.env.LLP_TOWER ?? "llp-tower", [
    ...`run busy --seed 7 --ticks ${ticks} --record`.split(" "),
    path,
  ]);
  return readFileSync(path, "utf8");
}

/** This process also serves the page, so it must not be kept waiting. @param {string} line */
const xdotool = async (line) => (await promisify(execFile)("xdotool", line.split(" "), { timeout: 120_000 })).stdout;

test("in Firefox, a seed gives the desktop program's run", async (context) => {
  const [site, profile] = [await serve(), newProfile()];
  // A saved run opens paused, so that only the keys move it.
  const address = `${site.address}#v1/?run=${gzipSync(desktopRun(1, profile)).toString("base64url")}`;
  const firefox = spawn("firefox-esr", ["--no-remote", "--profile", profile, "--kiosk", address], { stdio: "ignore" });
  context.after(() => {
    firefox.kill();
    site.close();
  });
  const [window] = (await xdotool("search --sync --onlyvisible --name llp-tower")).split("\n");
  await xdotool(`windowmove ${window} 0 0 windowsize ${window} 100% 100% windowfocus ${window} mousemove 600 5`);
  await sleep(20_000);
  for (let tick = 0; tick < TICKS; tick++) await xdotool("key period sleep 0.4");
  await sleep(3000);
  if (process.env.SCREENSHOTS)
    execFileSync("import", ["-window", "root", join(process.env.SCREENSHOTS, "firefox.png")]);
  await xdotool("key ctrl+s sleep 2 key Return");
  const saved = await until("the saved run", async () => {
    try {
      return readFileSync(join(profile, "run.ron"), "utf8");
    } catch {
      return "";
    }
  });

  assert.equal(steps(saved), steps(desktopRun(TICKS + 1, profile)));
});
