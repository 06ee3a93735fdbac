// Saving the roster as it stands, edits and all.

import { save } from "./api.js";
import { byId, onClick } from "./dom.js";
import { statusText } from "./findings.js";
import { noteIssued } from "./issued.js";
import { announce, attempt } from "./messages.js";
import { review } from "./review.js";
import { requestBody } from "./roster.js";
import { state } from "./store.js";

onClick("download", () => {
  byId("download-warning").hidden = !review.facts?.breaches.length;
  byId("download-warning").textContent = `This roster still has ${statusText()}.`;
  byId("download-dialog").showModal();
});

byId("formats").addEventListener("click", (event) => {
  const format = event.target.closest("button")?.dataset.format;
  if (!format) return;
  const what = format === "zip" ? "calendars" : "roster";
  const name = `${what}-${state.step.roster.week_start}.${format}`;
  byId("download-dialog").close();
  attempt("Nothing was saved", async () => {
    const body = requestBody();
    const isCalendar = ["ics", "zip"].includes(format);
    await save(`download/${format}`, { ...body, replaces: isCalendar ? state.issued : [] }, name);
    if (isCalendar) noteIssued(body.roster);
    announce(`Downloaded ${name}.`);
  });
});
