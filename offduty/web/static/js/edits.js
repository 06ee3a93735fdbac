// Changing and pinning cells, and undoing it.

import { codeName, shiftKeys } from "./codes.js";
import { focusCursor, selection } from "./cursor.js";
import { byId, onClick } from "./dom.js";
import { announce } from "./messages.js";
import { canPin, carriedOver, cellOf, codeAt, keyOf, layout, nameOf } from "./roster.js";
import { askAboutSickness } from "./sick.js";
import { commit, redo, state, undo } from "./store.js";
import { counted, dayName } from "./words.js";

const OFF_KEYS = { o: "-", "-": "-", delete: "-", backspace: "-" };

function isFree() {
  if (state.job) announce("Wait for the solver, or stop it, before you change the roster.");
  return !state.job;
}

function setCode(code) {
  const { roster, verdict } = state.step;
  const wanted = new Map();
  const changes = { ...state.step.changes };
  for (const cell of selection()) {
    const [key, now, next] = [keyOf(cell), codeAt(cell), code === "-" ? offCode(cell) : code];
    if (now === next) continue;
    wanted.set(key, next);
    changes[key] = { before: changes[key]?.before ?? now, byHand: true };
  }
  if (!wanted.size) return;
  const { dates } = layout();
  const nurses = new Set([...wanted.keys()].map((key) => cellOf(key).nurse));
  const edit = (row) => {
    const codeOn = (old, day) => wanted.get(keyOf({ nurse: row.nurse, date: dates[day] })) ?? old;
    return nurses.has(row.nurse) ? { ...row, shifts: row.shifts.map(codeOn) } : row;
  };
  const edited = { ...roster, rows: roster.rows.map(edit) };
  const label = `${named([...wanted.keys()])} to ${codeName(code)}`;
  commit({ label, roster: edited, verdict, ...carriedOver(edited, changes) });
}

/** Clearing a day of leave brings its own code back. */
function offCode({ nurse, date }) {
  const covers = (leave) => leave.nurse === nurse && leave.first <= date && date <= leave.last;
  return state.ward.leave.find(covers)?.code ?? "-";
}

function named(keys) {
  const { nurse, date } = cellOf(keys[0]);
  return keys.length > 1 ? counted(keys.length, "cell") : `${nameOf(nurse)} on ${dayName(date)}`;
}

/** Pin these cells or, if all are pinned already, unpin them. */
export function togglePins(keys) {
  if (!isFree()) return;
  if (!keys.length) return announce("Leave, sick days and bank shifts cannot be pinned.");
  const pins = new Set(state.step.pins);
  const unpinning = keys.every((key) => pins.has(key));
  for (const key of keys) pins[unpinning ? "delete" : "add"](key);
  const label = `${unpinning ? "Unpinned" : "Pinned"} ${named(keys)}`;
  commit({ ...state.step, label, pins: [...pins], reasons: null });
  announce(label);
}

const pinSelection = () =>
  togglePins(
    selection()
      .filter((cell) => canPin(cell))
      .map(keyOf),
  );

function travel(forwards) {
  const step = forwards ? state.future.at(-1) : state.past.length && state.step;
  if (!step || !isFree()) return;
  (forwards ? redo : undo)();
  announce(`${forwards ? "Redone" : "Undone"}: ${step.label}`);
}

byId("grid").addEventListener("keydown", (event) => {
  const key = event.key.toLowerCase();
  const other = { p: pinSelection, s: askAboutSickness }[key];
  const code = shiftKeys().get(key) ?? OFF_KEYS[key];
  if (!(other || code) || event.ctrlKey || event.metaKey || event.altKey) return;
  event.preventDefault();
  if (isFree()) other ? other() : setCode(code);
});

byId("codes").addEventListener("click", (event) => {
  const button = event.target.closest("button");
  if (!button || !isFree()) return;
  if (event.detail) focusCursor(); // after a click or a tap, typing goes on in the grid
  if (button.id === "sick") askAboutSickness();
  else if (button.id === "pin") pinSelection();
  else setCode(button.dataset.code);
});

document.addEventListener("keydown", (event) => {
  const key = event.key?.toLowerCase();
  const isTyping = event.target.closest("input, dialog");
  if (!(event.ctrlKey || event.metaKey) || !["z", "y"].includes(key) || isTyping) return;
  event.preventDefault();
  travel(key === "y" || event.shiftKey);
});

onClick("undo", () => travel(false));
onClick("redo", () => travel(true));
