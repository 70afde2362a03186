// Show the hint that explains the landscape, and the notes from its build, until each is dismissed in this browser.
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

export function connectBuildNotes() {
  const notes = document.getElementById("build-notes");
  if (!notes) return;
  const [key, said] = [`notes-seen:${location.pathname}`, notes.textContent ?? ""];
  onActions({ "dismiss-notes": () => notes.classList.remove("open") });
  try {
    notes.classList.toggle("open", localStorage.getItem(key) !== said);
    onActions({ "dismiss-notes": () => localStorage.setItem(key, said) });
  } catch {
    notes.classList.add("open"); // storage is blocked, and this matters enough to come back
  }
}
