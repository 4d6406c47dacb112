// Background work on the page's one thread. Each task is a WebAssembly call that the browser can suspend (JavaScript
// Promise Integration), and gives way after a slice of time. `src/platform/page.rs` is the other side.
//
// The browser keeps a suspended call's frames, but not the part of the stack that Rust keeps in linear memory. So each
// task gets a stack of its own there, and the stack pointer is switched whenever a task stops or goes on.

/** @typedef {{ memory: WebAssembly.Memory, __stack_pointer: WebAssembly.Global, runTask: () => void }} Exports */

const SLICE_MILLISECONDS = 8;
const PAGE_BYTES = 65536;
const STACK_PAGES = 128;

/** Whether work can be suspended. In an older browser each task runs to its end, and holds the page meanwhile. */
export const canSuspend = "WebAssembly" in globalThis && "Suspending" in WebAssembly;

/** @type {Exports} */
let wasm;
/** @type {() => Promise<void> | void} */
let runTask;
/** The stack pointer while no task is running. */
let mainStack = 0;
/** When the running task must give way. It is never, while no task is running. */
let sliceEnd = Infinity;
/** @type {number[]} The tops of the stacks that no task is using. */
const freeStacks = [];

// A message comes back as a turn of its own, without the 4 ms that a timer is made to wait.
const channel = new MessageChannel();
/** @type {(() => void)[]} */
const turns = [];
channel.port1.onmessage = () => turns.shift()?.();

/** @param {() => void} action */
function inTurn(action) {
  turns.push(action);
  channel.port2.postMessage(null);
}

/** @param {Exports} exports */
export function attach(exports) {
  wasm = exports;
  mainStack = wasm.__stack_pointer.value;
  runTask = canSuspend ? WebAssembly.promising(wasm.runTask) : wasm.runTask;
}

/** @param {number} stack */
function enter(stack) {
  wasm.__stack_pointer.value = stack;
  sliceEnd = performance.now() + SLICE_MILLISECONDS;
}

function leave() {
  wasm.__stack_pointer.value = mainStack;
  sliceEnd = Infinity;
}

export function startTask() {
  inTurn(async () => {
    if (!canSuspend) return runTask();
    const stack = freeStacks.pop() ?? (wasm.memory.grow(STACK_PAGES) + STACK_PAGES) * PAGE_BYTES;
    enter(stack);
    try {
      await runTask();
    } finally {
      leave();
      freeStacks.push(stack);
    }
  });
}

export function isSliceOver() {
  return Number(performance.now() > sliceEnd);
}

/** @param {number} milliseconds */
function giveWay(milliseconds) {
  const stack = wasm.__stack_pointer.value;
  leave();
  return new Promise((resume) => {
    const goOn = () => {
      enter(stack);
      resume(undefined);
    };
    if (milliseconds > 0) setTimeout(goOn, milliseconds);
    else inTurn(goOn);
  });
}

export const suspend = canSuspend ? new WebAssembly.Suspending(giveWay) : () => {};
