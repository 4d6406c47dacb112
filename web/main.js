// Loads the program, and connects it to the browser.

import { connect } from "./browser.js";
import init, * as app from "./llp-tower.js";
import { canvas, showFailure, showFailureToStart, showInternalError, showProgress } from "./status.js";
import { attach, canSuspend } from "./tasks.js";

function hasWebGl() {
  const trial = document.createElement("canvas");
  return Boolean(trial.getContext("webgl2") ?? trial.getContext("webgl"));
}

/** The module's bytes. They are compiled from memory, so the host need not know their media type. */
async function download() {
  const response = await fetch(new URL("llp-tower_bg.wasm", import.meta.url));
  if (!response.ok || !response.body) throw new Error(`llp-tower_bg.wasm: ${response.status} ${response.statusText}`);
  let received = 0;
  const counter = new TransformStream({
    transform(chunk, onward) {
      showProgress((received += chunk.length));
      onward.enqueue(chunk);
    },
  });
  return new Response(response.body.pipeThrough(counter)).arrayBuffer();
}

async function start() {
  if (!("WebAssembly" in window))
    return showFailure("llp-tower needs WebAssembly, which is turned off in this browser.");
  if (!hasWebGl()) {
    return showFailure(
      "llp-tower draws with WebGL, which this browser does not offer. Turn on graphics acceleration in its settings, or try another browser.",
    );
  }
  attach(await init({ module_or_path: await download() }));
  connect(app);
  addEventListener("error", (event) => showInternalError(event.message));
  addEventListener("unhandledrejection", (event) => showInternalError(String(event.reason)));
  canvas().addEventListener("webglcontextlost", () => showInternalError("The browser took the graphics away."));
  if (!canSuspend) {
    app.receiveFailure(
      "This browser can't pause WebAssembly, so a long search will hold the page until it ends. A newer browser can.",
    );
  }
}

start().catch((error) => showFailureToStart(String(error)));
