// Says why the page's modules did not load. This is no module itself, so it runs where a browser refuses them.

addEventListener(
  "error",
  (event) => {
    if (!(event.target instanceof HTMLScriptElement)) return;
    let cause = "Its scripts could not be loaded. Check that the whole folder is on the server, and reload.";
    if (location.protocol === "file:") {
      cause =
        "A browser won't run it from a file. In its folder, run “python3 -m http.server”, and open the address that it gives.";
    } else if (origin === "null") {
      cause =
        "It is in a sandboxed frame. Add allow-same-origin to the frame's sandbox, or open it in a tab of its own.";
    }
    const show = () => {
      document.getElementById("message")?.replaceChildren(`llp-tower could not start. ${cause}`);
      document.getElementById("progress")?.remove();
    };
    if (document.readyState === "loading") addEventListener("DOMContentLoaded", show);
    else show();
  },
  { capture: true },
);
