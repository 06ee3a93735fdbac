// Work that needs the solver. It only ever proposes, so stopping it loses nothing.

import { Refusal, get, post, remove } from "./api.js";
import { attempt, state, update, wardPath } from "./state.js";
import { Button, html } from "./ui.js";

const POLL_MS = 120;
const STARTING = "Getting ready. The first time, that takes up to a minute.";
const pause = (ms) => new Promise((resolve) => setTimeout(resolve, ms));

/** Its result, with the `revision` that it was made from. Undefined if it fails or is stopped. */
export async function solve(task, doing, fields = {}) {
  if (state.job) return;
  const job = { doing, began: Date.now() };
  update({ job, dialog: null, problem: null });
  while (state.saving) await pause(POLL_MS);
  const { id, revision, roster } = state.home;
  const query = task === "schedule" ? "" : wardPath().replace(/^[^?]*/, "");
  const isWanted = () => state.job === job && state.place.ward === id;
  const result = await attempt(async () => {
    const { name } = await post(`wards/${id}/jobs`, {
      task,
      revision,
      roster: roster?.start,
      ...fields,
    });
    try {
      while (isWanted()) {
        const report = await get(`wards/${id}/jobs/${name}${query}`);
        if (report.state === "failed") throw new Refusal(report);
        if (report.state === "done") return isWanted() && { ...report.result, revision };
        job.isSlow = Date.now() - job.began > 8000 && (report.state === "starting" || !report.done);
        update({});
        await pause(POLL_MS);
      }
    } finally {
      remove(`wards/${id}/jobs/${name}`).catch(() => {}); // it expires anyway
    }
  });
  if (state.job === job) update({ job: null });
  return result || undefined;
}

export function Job() {
  const { job } = state;
  const stop = () => update({ job: null, announcement: "Stopped. Nothing was changed." });
  return (
    job &&
    html`<div id="job" class="notice">
      <progress aria-labelledby="job-text"></progress>
      <p id="job-text" role="status">${job.doing}… ${job.isSlow && STARTING}</p>
      <${Button} onClick=${stop}>Stop<//>
    </div>`
  );
}
