// The copies of unsaved drawings: an entry for each tab, so that two tabs never touch each other's.

const PREFIX = "llp-tower drawing ";

/** The key of this tab's copy, and the link in it. */
let own = { key: "", link: "" };
/** The key of the copy that has been offered to the user. */
let offered = "";

/** A reload goes on with the drawing, and so with its entry. Any other visit makes a new one. */
function ownKey() {
  const [navigation] = /** @type {PerformanceNavigationTiming[]} */ (performance.getEntriesByType("navigation"));
  const name = `${PREFIX}of ${location.pathname}`;
  const before = navigation?.type !== "navigate" && sessionStorage.getItem(name);
  own.key ||= before || `${PREFIX}${Date.now()} ${Math.random()}`;
  sessionStorage.setItem(name, own.key);
  return own.key;
}

export function drawingLeftBehind() {
  try {
    const keys = Object.keys(localStorage).filter((key) => key.startsWith(PREFIX));
    offered = keys.sort().at(-1) ?? "";
    return localStorage.getItem(offered) ?? undefined;
  } catch {
    // The browser forbids storage, so nothing was kept.
    return undefined;
  }
}

export function deleteDrawingLeftBehind() {
  if (offered && !(offered === own.key && own.link)) localStorage.removeItem(offered);
}

/** @param {string} link The link to the drawing, or an empty text once there is none. */
export function storeDrawing(link) {
  try {
    own = { key: ownKey(), link };
    if (link) localStorage.setItem(own.key, link);
    else localStorage.removeItem(own.key);
    return true;
  } catch {
    return false;
  }
}

// A tab can't tell that another is still open, so it may offer that one's copy and then delete it.
addEventListener("storage", (event) => {
  if (event.key === own.key && event.newValue === null && own.link) storeDrawing(own.link);
});
