// Reading the roster that is on show.

import { isShift } from "./codes.js";
import { state } from "./store.js";
import { addDays, daysBetween } from "./words.js";

export const keyOf = ({ nurse, date }) => `${date} ${nurse}`;
export const cellOf = (key) => ({ date: key.slice(0, 10), nurse: key.slice(11) });

function oncePer(work) {
  const known = new WeakMap();
  return (roster) => known.get(roster) ?? known.set(roster, work(roster)).get(roster);
}

/** Its dates, and its rows in the order shown: by grade, with bank nurses last in each. */
export const layout = () => layoutOf(state.step.roster);

const layoutOf = oncePer((roster) => {
  const rank = (row) => 2 * state.ward.grades.indexOf(row.grade) + row.bank;
  return {
    rows: [...roster.rows].sort((one, other) => rank(one) - rank(other)),
    dates: Array.from({ length: roster.days }, (_, day) => addDays(roster.week_start, day)),
  };
});
const rowsById = oncePer((roster) => new Map(roster.rows.map((row) => [row.nurse, row])));

export const nameOf = (nurse) => rowsById(state.step.roster).get(nurse)?.name ?? nurse;

/** Undefined if the roster has no such cell. */
export function codeAt({ nurse, date }, roster = state.step.roster) {
  return rowsById(roster).get(nurse)?.shifts[daysBetween(roster.week_start, date)];
}

/** Bank rows are made afresh by each solve, and leave and sick days stay put without a pin. */
export function canPin(cell, roster = state.step.roster) {
  const code = codeAt(cell, roster);
  return (code === "-" || isShift(code)) && !rowsById(roster).get(cell.nurse).bank;
}

/** The keys of the cells that she has changed herself, and that solving again would not keep. */
export function unpinnedEdits() {
  const { changes, pins } = state.step;
  const pinned = new Set(pins);
  const isLoose = (key) => changes[key].byHand && !pinned.has(key) && canPin(cellOf(key));
  return Object.keys(changes).filter(isLoose);
}

/** The pins, and those of these changes, that still mean something in another roster. */
export function carriedOver(roster, changes = {}) {
  const stands = ([key, { before }]) => codeAt(cellOf(key), roster) !== before;
  return {
    pins: state.step.pins.filter((key) => canPin(cellOf(key), roster)),
    changes: Object.fromEntries(Object.entries(changes).filter(stands)),
  };
}

/** What the server needs to know, since it keeps nothing. */
export function requestBody() {
  const { roster, pins } = state.step;
  return { ward: state.ward.packed, roster, pins: pins.map(cellOf) };
}
