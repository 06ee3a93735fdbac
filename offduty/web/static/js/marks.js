// What is to be shown on each cell, besides its code.

import { codeName } from "./codes.js";
import { review } from "./review.js";
import { keyOf } from "./roster.js";
import { state } from "./store.js";
import { addDays } from "./words.js";

/** By cell key: the cell's classes, what it was before a change, and each mark in words. */
export function cellMarks() {
  const marks = new Map();
  const mark = (key, name, words) => {
    if (!marks.has(key)) marks.set(key, { classes: new Set(), words: [] });
    marks.get(key).classes.add(name);
    marks.get(key).words.push(words);
  };
  for (const { rule, nurse, date, message } of review.facts?.breaches ?? []) {
    if (!nurse || !date) continue;
    const words = `Breaks a rule: ${message}`;
    const days = { contract: 7, limit: 7, hours: state.step.roster.days }[rule] ?? 0;
    if (!days) mark(keyOf({ nurse, date }), "broken", words);
    for (let day = 0; day < days; day++) {
      mark(keyOf({ nurse, date: addDays(date, day) }), "broken-week", words);
    }
  }
  for (const key of state.step.pins) mark(key, "pinned", "Pinned.");
  for (const [key, { before }] of Object.entries(state.step.changes)) {
    mark(key, "changed", `Changed from ${codeName(before)}.`);
    marks.get(key).before = before;
  }
  for (const wish of review.facts?.unmet ?? []) mark(keyOf(wish), "unmet", wish.message);
  return marks;
}
