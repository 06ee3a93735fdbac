// The second screen: which weeks to schedule, or a saved roster to open.

import { chooseFile, upload } from "./api.js";
import { byId, element, enable, fill, onClick, onSubmit } from "./dom.js";
import { noteIssued } from "./issued.js";
import { startJob } from "./jobs.js";
import { daysIn, drawLength, lengthIn, usualDays } from "./length.js";
import { attempt, faultList } from "./messages.js";
import { commit, state } from "./store.js";
import { addDays, counted, dateName, period } from "./words.js";

const dayAfter = (roster) => addDays(roster.week_start, roster.days);
const chosenEarlier = () => (byId("go-on").checked ? state.step.earlier?.roster : undefined);

let drawnStep;
let usual;

export function drawPlan() {
  const { ward, step, job } = state;
  const { earlier } = step;
  const facts = [
    `${counted(ward.nurses.length, "nurse")} in ${counted(ward.grades.length, "grade")}`,
    `${counted(ward.leave.length, "spell")} of leave and ${counted(ward.requests, "request")}.`,
  ];
  byId("ward-facts").textContent = facts.join(", with ");
  const first = ward.is_period ? "day" : "week";
  byId("afresh-text").textContent = `On ${dateName(ward.week_start)}, the ward’s first ${first}`;
  byId("go-on-choice").hidden = !earlier;
  byId("go-on-text").textContent = earlier
    ? `On ${dateName(dayAfter(earlier.roster))}, going on from ${earlier.name}`
    : "";
  if (step !== drawnStep || !earlier) byId(earlier ? "go-on" : "afresh").checked = true;
  drawnStep = step;
  byId("plan-title").textContent = `Choose the ${ward.is_period ? "dates" : "weeks"}`;
  for (const id of ["make", "choose-earlier", "choose-roster"]) enable(byId(id), !job);
  const onEarlier = (earlier?.remarks ?? []).map((message) => ({ place: earlier.name, message }));
  const remarks = [...onEarlier, ...ward.remarks];
  byId("remarks").hidden = !remarks.length;
  const title = element("h3", {}, `Notes on your ${onEarlier.length ? "files" : "file"}`);
  fill(byId("remarks"), title, faultList(remarks));
  drawPeriod();
}

function drawPeriod() {
  const [weeks, earlier] = [byId("weeks"), chosenEarlier()];
  const start = earlier ? dayAfter(earlier) : state.ward.week_start;
  // What she has typed stays, until the ward's own length for that start is another.
  const wanted = `${state.ward.is_period} ${usualDays(start)}`;
  if (wanted !== usual) drawLength(weeks, usualDays(start));
  usual = wanted;
  byId("plan-period").textContent = weeks.validity.valid ? period(start, daysIn(weeks)) : "";
}

function chooseRoster(path, stepFor) {
  chooseFile(".xlsx,.xlsm,.ods,.csv,.json", (file) =>
    attempt("This roster did not open", async () => {
      const { ward } = state;
      const roster = await upload(path, file, { ward: ward.packed });
      if (ward === state.ward) commit({ label: `Opened ${file.name}`, ...stepFor(roster, file) });
    }),
  );
}

byId("plan-form").addEventListener("input", drawPeriod);
onSubmit("plan-form", () => {
  const fields = { ...lengthIn(byId("weeks")), after: chosenEarlier() };
  startJob("schedule", "Made the roster", fields);
});
onClick("choose-roster", () =>
  chooseRoster("roster", (roster) => {
    noteIssued(roster); // its calendars may have gone out on another day
    return { roster };
  }),
);
onClick("choose-earlier", () =>
  chooseRoster("earlier-roster", ({ remarks, ...roster }, { name }) => ({
    earlier: { name, roster, remarks },
  })),
);
onClick("new-roster", () => {
  const earlier = { name: "the roster that you had open", roster: state.step.roster };
  commit({ label: "Began a new roster", earlier });
});
