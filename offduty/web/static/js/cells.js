// The roster on show, cell by cell: the selection, and each cell's code and marks.

import { change, state, update } from "./state.js";
import { addDays, capital, daysBetween } from "./words.js";

export const keyOf = ({ nurse, date }) => `${date} ${nurse}`;
export const roster = () => state.home.roster;
export const codeOf = (code) => roster().codes.find((own) => own.code === code) ?? { name: code };
export const rowOf = (nurse) => roster().rows.find((row) => row.nurse === nurse);
export const codeAt = ({ nurse, date }) => rowOf(nurse).shifts[daysBetween(roster().start, date)];
export const isLocked = (date) => date < roster().first_open;

const derived = new WeakMap();

/** Its `dates`, and the `marks` of each cell that has any. */
export function layout() {
  const shown = roster();
  if (!derived.has(shown)) {
    const dates = Array.from({ length: shown.days }, (_, day) => addDays(shown.start, day));
    derived.set(shown, { dates, marks: marksOf(shown) });
  }
  return derived.get(shown);
}

function marksOf({ breaches, changes, pins, unmet, cell_notes, posts = [] }) {
  const marks = new Map();
  const mark = (cell, kind, words) =>
    marks.set(keyOf(cell), [...(marks.get(keyOf(cell)) ?? []), [kind, words]]);
  const ofManyDates = ["contract", "hours", "limit"];
  for (const own of breaches) {
    if (own.nurse && !ofManyDates.includes(own.rule))
      mark(own, "broken", `Breaks a rule: ${own.message}`);
  }
  for (const { nurse, changes: own } of changes) {
    for (const { date, before } of own)
      mark({ nurse, date }, "changed", `Published as ${codeOf(before).name}.`);
  }
  for (const [nurse, date] of pins) mark({ nurse, date }, "pinned", "Pinned.");
  for (const wish of unmet) mark(wish, "unmet", wish.message);
  for (const note of cell_notes) mark(note, "noted", `Note: ${note.text}.`);
  for (const holder of posts) mark(holder, "post", `Post: ${holder.post}.`);
  return marks;
}

export function describe(cell, code = codeAt(cell)) {
  const marks = layout().marks.get(keyOf(cell)) ?? [];
  return [`${capital(codeOf(code).name)}.`, ...marks.map(([, words]) => words)].join(" ");
}

export function colours(code) {
  const { fill, ink } = codeOf(code);
  return code === "-" ? undefined : { backgroundColor: fill, color: ink };
}

/** The cursor and the far corner of the selection, as numbers of a row and a day. */
export function corners() {
  const { rows, days, start, first_open } = roster();
  const within = (number, count) => Math.max(Math.min(number, count - 1), 0);
  const place = ({ nurse, date }) => ({
    row: Math.max(
      rows.findIndex((row) => row.nurse === nurse),
      0,
    ),
    day: within(daysBetween(start, date), days),
  });
  const isHere = state.selection?.start === start;
  const first = { date: daysBetween(start, first_open) < days ? first_open : start };
  return (isHere ? state.selection.corners : [first, first]).map(place);
}

export function cellAt({ row, day }) {
  const [{ rows }, { dates }] = [roster(), layout()];
  const { nurse } = rows[Math.max(Math.min(row, rows.length - 1), 0)];
  return { nurse, date: dates[Math.max(Math.min(day, dates.length - 1), 0)] };
}

export const cursor = () => cellAt(corners()[0]);

export function selected() {
  const [one, other] = corners();
  const between = (x, y) =>
    Array.from({ length: Math.abs(x - y) + 1 }, (_, step) => Math.min(x, y) + step);
  return between(one.row, other.row).flatMap((row) =>
    between(one.day, other.day).map((day) => cellAt({ row, day })),
  );
}

export function select(cell, corner = cell) {
  enterTyped();
  update({ selection: { start: roster().start, corners: [cell, corner] } });
}

export function goTo({ nurse, date }) {
  select({ nurse: rowOf(nurse) ? nurse : cursor().nurse, date: date ?? cursor().date });
  document.querySelector("[data-cursor]")?.focus();
}

export const setCode = (text) => change("type", { cells: selected(), text });

export function enterTyped() {
  const { typed } = state;
  if (!typed) return;
  state.typed = "";
  setCode(typed);
}
