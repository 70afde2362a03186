// Step through the statements that components/topics/teaching.py sends, by keyboard or mouse, and send the answers.
import { byId, create, onActions, onClick, setProps, waitFor } from "../dom.js";
import { Round } from "./round.js";

const finder = create("input", { className: "form-control", placeholder: "Type to find a topic", autocomplete: "off" });
finder.ariaLabel = "Find a topic";

let kind = "";
let round = new Round([], 0);
/** @type {number[]} */
let skipped = [];
let saved = 0;
/** @type {Record<string, Round["answers"]>} By kind, what is sent but not yet saved. It outlasts the dialog. */
let unsaved = {};
/** The place, among the topics that match the finder, of the one that Enter would choose, or -1. */
let pointer = -1;
/** Whether a topic was added to or removed from this statement, so that a further choice adds to those marked. */
let isAdding = false;

/** @param {string} selector */
const all = (selector) => [.../** @type {NodeListOf<HTMLElement>} */ (document.querySelectorAll(selector))];
const topicButtons = () => all("#round-topics button");
const typed = () => finder.value.trim().toLocaleLowerCase();
const nameOf = (/** @type {HTMLElement} */ button) => (button.textContent ?? "").toLocaleLowerCase();
const matching = () => topicButtons().filter((button) => nameOf(button).includes(typed()));
const answered = () => Object.keys(round.answers).length;
const hasUnsaved = () => Object.values(unsaved).some((answers) => Object.keys(answers).length);
const isSaving = () => round.isDone && (round.statements.length > 0 || hasUnsaved());

export function connectTeaching() {
  onClick("[data-teach]", async ({ dataset }) => {
    [kind, skipped, saved, round] = [dataset.teach ?? "", [], 0, new Round([], 0)];
    setProps("round-statements", { children: "Choosing statements…" });
    setProps("round-topics", { children: null });
    setProps("round-dialog", { is_open: true });
    send(false);
    (await waitFor(() => document.getElementById("round-finder"))).append(finder);
  });
  onClick("#round-topics button", ({ dataset }) => act(() => toggle(Number(dataset.topic))));
  onActions({
    "previous-statement": () => act(() => round.goTo(round.at - 1)),
    "skip-statement": () => act(skip),
    "answer-statement": () => act(() => round.answer()),
  });
  finder.addEventListener("input", () => {
    pointer = typed()
      ? Math.max(
          0,
          matching().findIndex((button) => nameOf(button).startsWith(typed())),
        )
      : -1;
    draw();
  });
  finder.addEventListener("keydown", onKey);
  addEventListener("beforeunload", (event) => (answered() || hasUnsaved()) && event.preventDefault());
}

/** @param {{asked: number, state: "ready" | "over" | "failed"}} sent */
export async function showRound({ asked, state }) {
  if (state === "failed") {
    await waitFor(() => finder.isConnected);
    byId("round-progress").textContent = "Not saved. Press Enter to try again.";
    finder.focus();
    return;
  }
  unsaved = {};
  saved += answered();
  skipped.push(...round.skipped);
  round = new Round([], 0);
  if (state === "over") return;
  await waitFor(() => all(`[data-round="${asked}"]`).length === 2 || !finder.isConnected);
  if (!finder.isConnected) return;
  const statements = all("#round-statements blockquote").map(({ dataset }) => ({
    row: Number(dataset.row),
    guess: JSON.parse(dataset.guess ?? ""),
  }));
  round = new Round(statements, Number(topicButtons().at(-1)?.dataset.topic));
  act(() => {});
}

/** @param {boolean} isOpen */
export function leaveRound(isOpen) {
  if (!isOpen) send(true);
}

/** @param {boolean} isLeaving */
function send(isLeaving) {
  const passed = [...skipped, ...round.skipped];
  unsaved = { ...unsaved, [kind]: { ...unsaved[kind], ...round.answers } };
  const data = { kind, answers: unsaved, skipped: passed, is_leaving: isLeaving, asked: Date.now() };
  setProps("round-asked", { data });
}

/** @param {KeyboardEvent} event */
function onKey(event) {
  const topic = Number(matching()[pointer]?.dataset.topic);
  const move = (/** @type {number} */ step) => {
    pointer = Math.max(0, Math.min(pointer + step, matching().length - 1));
    draw();
  };
  /** @type {Record<string, () => void>} */
  const keys = {
    ArrowDown: () => move(1),
    ArrowUp: () => move(-1),
    Enter() {
      if (event.repeat || (typed() && !topic)) return;
      act(() => (event.shiftKey ? topic && toggle(topic) : choose(topic)));
    },
    ...(!finder.value && { ArrowLeft: () => act(() => round.goTo(round.at - 1)), ArrowRight: () => act(skip) }),
  };
  if (event.isComposing || !(event.key in keys)) return;
  event.preventDefault();
  keys[event.key]();
}

/** @param {number} topic */
function toggle(topic) {
  round.toggle(topic);
  isAdding = true;
}

/** @param {number} topic With NaN, the marked topics are the answer. */
function choose(topic) {
  if (topic && !isAdding) round.marked = [];
  if (topic && !round.marked.includes(topic)) round.toggle(topic);
  round.answer();
}

/** Leaving out the hard ones would flatter the figures, so a check has no skipping. */
function skip() {
  if (kind !== "check" || round.statements[round.at]?.row in round.answers) round.goTo(round.at + 1);
}

/**
 * Take a step, and then show its result. After the last statement the answers are sent, and any step sends them again.
 * @param {() => unknown} step
 */
function act(step) {
  const { at, isDone } = round;
  if (!isDone) step();
  if (round.at !== at || isDone) isAdding = false;
  [finder.value, pointer] = ["", -1];
  if (isSaving()) send(false);
  draw();
  finder.focus();
}

function draw() {
  const [matches, pointed] = [matching(), matching()[pointer]];
  for (const button of topicButtons()) {
    button.classList.toggle("unmatched", !matches.includes(button));
    button.classList.toggle("pointed", button === pointed);
    button.ariaPressed = String(round.marked.includes(Number(button.dataset.topic)));
  }
  pointed?.scrollIntoView({ block: "nearest" });
  all("#round-statements blockquote").forEach((quote, at) => quote.classList.toggle("current", at === round.at));
  all("[data-action=skip-statement]")[0].hidden = kind === "check";
  byId("round-progress").textContent = isSaving() ? "Saving…" : `${(saved + answered()).toLocaleString()} answered`;
}
