import { byId, create } from "./dom.js";

const SHOWN_MS = 3000;

/** Copy the page's address. Where the browser will not allow that, show it ready to copy. */
export async function share() {
  const result = byId("share-result");
  try {
    await navigator.clipboard.writeText(location.href);
  } catch {
    // Only https pages have a clipboard, and company networks often use plain http.
    const link = create("input", { value: location.href, readOnly: true, ariaLabel: "Link to this view" });
    result.replaceChildren("Copy this link:", link);
    link.select();
    if (!document.execCommand("copy")) {
      link.addEventListener("blur", () => setTimeout(() => result.replaceChildren()));
      return;
    }
  }
  result.replaceChildren("Link copied");
  setTimeout(() => result.replaceChildren(), SHOWN_MS);
}
