// Show the hint that explains the landscape, until it is dismissed in this browser.
import { byId, onActions } from "./dom.js";

const KEY = "hint-seen";

/** @param {() => void} onMove Called when the hint appears, disappears or moves. */
export function connectHint(onMove) {
  const hint = byId("first-hint");
  try {
    hint.classList.toggle("open", !localStorage.getItem(KEY));
  } catch {
    return; // storage is blocked, so it would come back at every visit
  }
  new ResizeObserver(onMove).observe(hint);
  onActions({
    "dismiss-hint"() {
      hint.classList.remove("open");
      localStorage.setItem(KEY, "1");
    },
  });
}
