// Each kind of job: its words, and what its answer does to the tab's state.

import { carriedOver, keyOf } from "./roster.js";
import { commit, state, update } from "./store.js";
import { counted } from "./words.js";

function takeRoster({ roster, verdict }, label) {
  commit({ label, roster, verdict, ...carriedOver(roster) });
  return "The roster is ready.";
}

/** Her own edits stay marked, and this repair's changes replace those of the last. */
function takeRepair({ roster, changes: made }, label) {
  const edits = Object.entries(state.step.changes).filter(([, change]) => change.byHand);
  const all = [...edits, ...made.map((change) => [keyOf(change), { before: change.before }])];
  commit({ label, roster, ...carriedOver(roster, Object.fromEntries(all)) });
  return `Repaired, with ${counted(made.length, "changed cell")}.`;
}

function takeReasons({ reasons }) {
  update({ step: { ...state.step, reasons }, job: null });
  return "The reasons are under each strong request.";
}

const SCHEDULING = { doing: "Making the roster", unit: "week", failed: "No roster was made" };

export const TASKS = {
  schedule: { ...SCHEDULING, take: takeRoster },
  "solve-again": { ...SCHEDULING, take: takeRoster },
  repair: { doing: "Finding the gentlest repair", failed: "No repair was made", take: takeRepair },
  explain: {
    doing: "Trying each strong request",
    unit: "request",
    failed: "No reasons were found",
    take: takeReasons,
  },
};
