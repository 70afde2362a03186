// Connect the reader to components/correction.py, and bring the page up to date after a correction.
import { useLatestEdits } from "../api.js";
import { onClick, setProps } from "../dom.js";
import { LruCache } from "../lru-cache.js";
import { refreshView } from "../url-state.js";

export function connectCorrection() {
  onClick("[data-correct]", ({ dataset }) =>
    setProps("correcting", { data: { rows: JSON.parse(dataset.correct ?? ""), asked: Date.now() } }),
  );
  onClick(".correction [data-choice]", ({ dataset }) => {
    setProps("correction-problem", { children: "Saving…" });
    setProps("correction-chosen", { data: { choice: dataset.choice, asked: Date.now() } });
  });
  onClick(".offers [data-choice]:not([aria-pressed=true])", (button) => {
    const rows = JSON.parse(button.closest(".offers")?.getAttribute("data-rows") ?? "");
    setProps("offer-chosen", { data: { rows, choice: button.dataset.choice, asked: Date.now() } });
  });
}

/** @param {{api: string}} corrected */
export function showCorrected({ api }) {
  useLatestEdits(api);
  LruCache.expireAll();
  dispatchEvent(new Event("edited"));
  refreshView();
}
