// The hint that explains the landscape, until this browser has dismissed it.
import { onActions } from "./dom.js";

const KEY = "hint-seen";

/** @param {() => void} onDismiss */
export function connectHint(onDismiss) {
  const hint = document.getElementById("first-hint"); // a saved view has its own note instead
  if (!hint) return;
  try {
    hint.classList.toggle("open", !localStorage.getItem(KEY));
  } catch {
    return; // storage is blocked, so it would come back at every visit
  }
  onActions({
    "dismiss-hint"() {
      hint.classList.remove("open");
      localStorage.setItem(KEY, "1");
      onDismiss();
    },
  });
}
