// Shows the screen that the tab's state calls for. The other modules wire their own controls.

import { drawCodes } from "./codes.js";
import { drawCursor, focusCursor } from "./cursor.js";
import { byId, enable, onClick, onSubmit } from "./dom.js";
import "./downloads.js";
import "./fairness.js";
import { drawFindings, statusText } from "./findings.js";
import { clearGrid, drawGrid } from "./grid.js";
import { followJob, startJob, stopJob } from "./jobs.js";
import { drawLength, lengthIn } from "./length.js";
import { announce, clearProblem } from "./messages.js";
import { drawPlan } from "./plan.js";
import { isReviewed, keepReviewed, review } from "./review.js";
import "./start.js";
import { openWard, state, subscribe } from "./store.js";
import { period } from "./words.js";

let shown = {};

function draw() {
  const { ward, step, job } = state;
  const screen = step.roster ? "work" : ward ? "plan" : "start";
  const focused = document.activeElement;
  for (const id of ["start", "plan", "work"]) byId(id).hidden = id !== screen;
  byId("job").hidden = !job;
  byId("unsaved").hidden = state.saved;
  if (step !== shown.step) clearProblem();
  drawHeader();
  keepReviewed(drawReview);
  if (screen === "plan") drawPlan();
  if (screen === "work") drawWork();
  else clearGrid();
  // The keyboard must never be left on something that has gone.
  const isLost = !focused.isConnected || focused.closest("[hidden]");
  if (shown.screen && (screen !== shown.screen || isLost)) {
    if (screen === "work") focusCursor();
    else byId(`${screen}-title`).focus();
  }
  shown = { ...shown, screen, step };
}

function drawHeader() {
  const { ward, step, past, future, job } = state;
  const { roster } = step;
  document.title = ward ? `${ward.name} – offduty` : "offduty";
  byId("title").textContent = ward?.name ?? "offduty";
  const about = roster ? period(roster.week_start, roster.days) : ward?.source;
  byId("subtitle").textContent = about ?? "Nurse rostering";
  byId("ward-actions").hidden = !ward;
  for (const id of ["show-fairness", "new-roster", "download"]) byId(id).hidden = !roster;
  byId("show-fairness").textContent = ward?.is_period ? "Hours and fairness" : "Fairness";
  enable(byId("undo"), past.length && !job);
  enable(byId("redo"), future.length && !job);
  for (const id of ["update-ward", "new-roster"]) enable(byId(id), !job);
  byId("undo").title = step.label;
  byId("redo").title = future.at(-1)?.label ?? "";
}

function drawWork() {
  const { step, job } = state;
  drawCodes();
  for (const button of byId("board").querySelectorAll("button")) enable(button, !job);
  const { days } = step.roster;
  if (days !== shown.step?.roster?.days) drawLength(byId("again-weeks"), days);
  byId("findings").setAttribute("aria-busy", !isReviewed());
  enable(byId("show-fairness"), review.facts);
  drawGrid();
  drawCursor();
  drawFindings();
}

/** A screen reader hears each broken rule as it appears, and hears when the last has gone. */
function drawReview() {
  if (!state.step.roster) return;
  drawWork();
  const messages = new Set(review.facts?.breaches.map((breach) => breach.message));
  const fresh = [...messages].filter((message) => !shown.messages?.has(message));
  if (fresh.length || (shown.status && shown.status !== statusText())) {
    announce([`${statusText()}.`, ...fresh.slice(0, 3)].join(" "));
  }
  shown = { ...shown, messages, status: statusText() };
}

/** Reloading clears her staff's names out of the hidden parts of the page too. */
function closeWard() {
  stopJob();
  openWard(null);
  location.reload();
}

onSubmit("again-form", () =>
  startJob("solve-again", "Solved again", lengthIn(byId("again-weeks"))),
);
onClick("close-ward", () => {
  if (state.past.length || state.step.roster) byId("close-dialog").showModal();
  else closeWard();
});
for (const button of document.querySelectorAll("[data-close]")) {
  button.addEventListener("click", () => button.closest("dialog").close());
}
onClick("close-for-good", closeWard);
addEventListener("beforeunload", (event) => {
  if (!state.saved && state.ward) event.preventDefault();
});

subscribe(draw);
draw();
if (state.job) followJob();
