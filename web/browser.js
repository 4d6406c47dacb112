// Files in and out, and the run that a reload brings back. `src/platform/page.rs` is the other side.

/** Decoding a larger file would hold the page, and its model might not fit in a page's memory. */
const MAX_FILE_MIB = 16;
/** Marks the entries of the browser's history that the page has been at. */
const VISITED = "visited";

/**
 * @typedef {object} Receiver
 * @property {(names: string[], contents: Uint8Array[]) => void} receiveFiles
 * @property {(link: string) => void} receiveLink
 * @property {(sentence: string) => void} receiveNews
 * @property {(sentence: string) => void} receiveFailure
 */

/** @type {Receiver} */
let app;
/** The link to the open run. It is held here too, for when the browser's storage is full or forbidden. */
let keptLink = "";

/** Frames in one tab share their storage, so each link has an entry of its own. */
const storageKey = () => `llp-tower ${location.pathname}${location.hash}`;

/** @param {Receiver} receiver */
export function connect(receiver) {
  app = receiver;
  // These listeners run before the canvas's own, which would only tell the app the files' names.
  for (const kind of /** @type {const} */ (["dragover", "drop"])) {
    const listener = (/** @type {DragEvent} */ event) => {
      event.preventDefault();
      event.stopPropagation();
      if (kind === "drop") void read([...(event.dataTransfer?.files ?? [])]);
    };
    addEventListener(kind, listener, { capture: true });
  }
  addEventListener("hashchange", followTheAddress);
  history.replaceState(VISITED, "");
  const link = linkBeforeTheReload() ?? location.hash;
  if (link) app.receiveLink(link);
}

/** Going back or forward brings the run that was there. An address that is new to the history opens as it is written. */
function followTheAddress() {
  const link = (history.state === VISITED && stored()) || location.hash;
  history.replaceState(VISITED, "");
  // If the new link can't be opened the run goes on, and a reload must then find it under the new address.
  if (link === location.hash && keptLink) keep(keptLink);
  if (link) app.receiveLink(link);
}

function stored() {
  try {
    return sessionStorage.getItem(storageKey());
  } catch {
    // The browser forbids storage, so nothing was kept.
    return null;
  }
}

/** A link that is followed again opens as it was written. Only a reload, or going back, brings the later run. */
function linkBeforeTheReload() {
  const [navigation] = /** @type {PerformanceNavigationTiming[]} */ (performance.getEntriesByType("navigation"));
  keptLink = (navigation?.type !== "navigate" && stored()) || "";
  return keptLink || null;
}

/** @param {string} link */
export function keep(link) {
  keptLink = link;
  try {
    sessionStorage.setItem(storageKey(), link);
    return true;
  } catch {
    return false;
  }
}

export function forgetTheRun() {
  try {
    sessionStorage.removeItem(storageKey());
  } catch {
    // The browser forbids storage, so nothing was kept.
  }
}

/** The saved run inside the kept link, unpacked without the app's help. It is null if none has been kept yet. */
export async function keptRun() {
  const packed = /[?&]run=([\w-]+)/.exec(keptLink)?.[1];
  if (!packed) return null;
  const bytes = Uint8Array.from(atob(packed.replaceAll("-", "+").replaceAll("_", "/")), (c) => c.charCodeAt(0));
  const unpacked = new Blob([bytes]).stream().pipeThrough(new DecompressionStream("gzip"));
  return new Uint8Array(await new Response(unpacked).arrayBuffer());
}

/** @param {File[]} files */
async function read(files) {
  const contents = [];
  for (const file of files) {
    if (file.size > MAX_FILE_MIB << 20) {
      const advice = "The desktop program reads larger files.";
      return app.receiveFailure(`${file.name} is larger than the page's limit of ${MAX_FILE_MIB} MiB. ${advice}`);
    }
    try {
      contents.push(new Uint8Array(await file.arrayBuffer()));
    } catch (error) {
      return app.receiveFailure(`${file.name} can't be read: ${error}`);
    }
  }
  const names = files.map((file) => file.name);
  if (files.length > 0) app.receiveFiles(names, contents);
}

/** @param {string} accept */
export function pickFiles(accept) {
  const picker = Object.assign(document.createElement("input"), { type: "file", multiple: true });
  // A tablet greys out every file whose extension it does not know.
  if (!matchMedia("(pointer: coarse)").matches) picker.accept = accept;
  picker.onchange = () => void read([...(picker.files ?? [])]);
  picker.click();
}

/**
 * @param {string} name
 * @param {Uint8Array<ArrayBuffer>} content
 */
export function saveFile(name, content) {
  const href = URL.createObjectURL(new Blob([content], { type: "application/octet-stream" }));
  Object.assign(document.createElement("a"), { href, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
}

/** A frame's sandbox can forbid downloads, and the page is not told. */
export function isInAFrame() {
  return window !== top;
}

/**
 * @param {string} text
 * @param {string} news What to say once the text is on the clipboard.
 */
export async function copyText(text, news) {
  try {
    await navigator.clipboard.writeText(text);
  } catch {
    // A page has no `clipboard` on plain http, and in a frame it may have no permission.
    if (!copyByCommand(text))
      return app.receiveFailure("Nothing was copied, since the browser does not allow it here.");
  }
  app.receiveNews(news);
}

/** @param {string} text */
function copyByCommand(text) {
  let hasText = false;
  const listener = (/** @type {ClipboardEvent} */ event) => {
    // The canvas would take the event for Ctrl+C.
    event.stopPropagation();
    event.preventDefault();
    event.clipboardData?.setData("text/plain", text);
    hasText = event.clipboardData !== null;
  };
  addEventListener("copy", listener, { capture: true });
  const isAllowed = document.execCommand("copy");
  removeEventListener("copy", listener, { capture: true });
  return isAllowed && hasText;
}

export function pageAddress() {
  return location.href.split("#")[0];
}

/** @param {boolean} hasUnsavedWork */
export function askBeforeLeaving(hasUnsavedWork) {
  window.onbeforeunload = hasUnsavedWork ? (event) => event.preventDefault() : null;
}
