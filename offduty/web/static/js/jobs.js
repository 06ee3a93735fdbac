// Starts a job and follows it. The job is part of the tab's state, so a reload picks it up again.

import { get, put, remove } from "./api.js";
import { byId, onClick } from "./dom.js";
import { announce, clearProblem, showProblem } from "./messages.js";
import { requestBody } from "./roster.js";
import { state, update } from "./store.js";
import { TASKS } from "./tasks.js";
import { counted } from "./words.js";

const POLL_MS = 150;
const STARTING =
  "Getting the solver ready. The first time, it compiles, which takes under a minute.";

const unitOf = ({ unit }) => (unit === "week" && state.ward.is_period ? "step" : unit);
const pause = (ms) => new Promise((resolve) => setTimeout(resolve, ms));
const dismiss = (job) => remove(`jobs/${job.id}`).catch(() => {}); // it expires anyway

/** `fields` go with the ward, the roster and the pins. `label` names the step for undo. */
export function startJob(task, label, fields = {}) {
  if (state.job) return;
  clearProblem();
  update({ job: { id: crypto.randomUUID(), task, label, fields } });
  followJob();
}

export async function followJob() {
  const { job } = state;
  const task = TASKS[job.task];
  showProgress(`${task.doing}…`);
  const report = await lastReport(job, task);
  if (report?.state === "done") announce(task.take(report.result, job.label));
  else if (report) {
    update({ job: null });
    showProblem(task.failed, report);
  }
  dismiss(job);
}

export function stopJob() {
  if (!state.job) return;
  dismiss(state.job);
  update({ job: null });
  announce("Stopped. Nothing was changed.");
}

/** Undefined if she stops the job first. */
async function lastReport(job, task) {
  let report = {};
  while (state.job === job) {
    report = await ask(job, ["starting", "running"].includes(report.state));
    if (state.job !== job) return;
    if (["done", "failed"].includes(report.state)) return report;
    const { done, total } = report;
    const count = total ? `: ${done} of ${counted(total, unitOf(task))} done` : "…";
    const waiting = { starting: STARTING, unreachable: report.message }[report.state];
    showProgress(waiting ?? task.doing + count, total && done / total);
    await pause(report.state === "unreachable" ? 10 * POLL_MS : POLL_MS);
  }
}

/** A server that was restarted has forgotten the job, and is sent it again. */
async function ask({ id, task, fields }, isSent) {
  try {
    if (!isSent) {
      await put(`jobs/${id}`, { ...requestBody(), ...fields, task });
      await pause(POLL_MS); // long enough for a warm solver to say that it has begun
    }
    return await get(`jobs/${id}`);
  } catch ({ status, message, faults }) {
    return { state: { 0: "unreachable", 404: "forgotten" }[status] ?? "failed", message, faults };
  }
}

function showProgress(text, part) {
  if (byId("job-text").textContent !== text) byId("job-text").textContent = text;
  if (part) byId("progress").value = part;
  else byId("progress").removeAttribute("value");
}

onClick("stop", stopJob);
