// The cover over the canvas: progress while the page loads, and plain words when it can't go on.

import { forgetTheRun, keptRun, saveFile } from "./browser.js";

/** @param {string} id */
const element = (id) => /** @type {HTMLElement} */ (document.getElementById(id));
const progress = /** @type {HTMLProgressElement} */ (element("progress"));
let hasFailed = false;

export function canvas() {
  return /** @type {HTMLCanvasElement} */ (element("canvas"));
}

/** @param {number} bytes */
export function showProgress(bytes) {
  progress.value = bytes;
  element("message").textContent = `Loading… ${Math.round(progress.position * 100)}%`;
}

export function showApp() {
  performance.mark("app shown");
  element("cover").hidden = !hasFailed;
  // Inside course notes, taking the focus would scroll them.
  if (window === top) canvas().focus();
}

/**
 * Only the first failure is shown, since the later ones follow from it. Text is never taken as markup.
 * @param {string} message
 * @param {string} details
 */
export function showFailure(message, details = "") {
  if (hasFailed) return;
  hasFailed = true;
  element("message").textContent = message;
  Object.assign(element("details"), { textContent: details, hidden: !details });
  progress.hidden = true;
  element("cover").hidden = false;
}

/** @param {string} cause */
export function showFailureToStart(cause) {
  showFailure("llp-tower could not start.", cause);
}

/** @param {string} cause */
export function showInternalError(cause) {
  if (hasFailed) return;
  showFailure("llp-tower has stopped, because of an internal error. Your run has been kept.", cause);
  element("rescue").hidden = false;
  element("restore").onclick = () => location.reload();
  element("afresh").onclick = () => {
    forgetTheRun();
    location.replace(location.pathname);
  };
  void keptRun().then((run) => {
    element("save").hidden = !run;
    if (run) element("save").onclick = () => saveFile("run.ron", run);
  });
}
