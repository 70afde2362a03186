// Start the Topics page: open the dialog for a task, and ask for its effect whenever the typing pauses.
import { onClick, setProps, waitFor } from "../dom.js";
import { startPage } from "../page.js";
import { connectTeaching } from "./teaching.js";

const PAUSE_MS = 450;

/** @param {import("../types.js").Setup} setup */
export async function startTopics(setup) {
  const wantsNewTopic = location.hash === "#new";
  await startPage(setup);
  if (document.querySelector(".read-only")) return true;
  onClick("[data-task]", (button) => {
    if (button.closest(".dropdown-menu")) document.body.click();
    openTask(JSON.parse(button.dataset.task ?? ""));
  });
  onClick("#cancel-task", () => setProps("task-dialog", { is_open: false }));
  connectForm();
  connectTeaching();
  if (wantsNewTopic) openTask({ kind: "new", query: setup.query });
  return true;
}

/** @param {object} task See `Task` in components/topics/tasks.py. */
async function openTask(task) {
  const earlier = document.querySelector("#task-form > div");
  setProps("task-asked", { data: { ...task, asked: Date.now() } });
  const form = await waitFor(() => [...document.querySelectorAll("#task-form > div")].find((each) => each !== earlier))
    // The server has said why it did not open.
    .catch(() => null);
  /** @type {HTMLElement | null | undefined} */ (form?.querySelector("input, select"))?.focus();
}

function connectForm() {
  let timer = 0;
  document.addEventListener("input", ({ target }) => {
    if (!(target instanceof Element) || !target.closest("#task-form")) return;
    clearTimeout(timer);
    timer = window.setTimeout(() => setProps("task-typed", { data: Date.now() }), PAUSE_MS);
  });
  onClick("#save-task", () => setProps("task-problem", { children: null }));
}
