// The selected cells: moving among them by keyboard, mouse and touch.

import { codeName } from "./codes.js";
import { byId, element, enable, fill } from "./dom.js";
import { grid } from "./grid.js";
import { canPin, codeAt, keyOf, layout } from "./roster.js";
import { state } from "./store.js";
import { counted, dayName, daysBetween } from "./words.js";

let cursor = { row: 0, day: 0 };
let anchor = cursor; // the selection's other corner
let lit = [];

const clamp = (value, length) => Math.max(0, Math.min(value, length - 1));
const span = (one, other) =>
  Array.from({ length: Math.abs(one - other) + 1 }, (_, n) => Math.min(one, other) + n);
const places = () =>
  span(anchor.row, cursor.row).flatMap((row) =>
    span(anchor.day, cursor.day).map((day) => ({ row, day })),
  );

export function selection() {
  const { rows, dates } = layout();
  if (!rows.length) return [];
  return places().map(({ row, day }) => ({ nurse: rows[row].nurse, date: dates[day] }));
}

export function focusCursor() {
  const cell = grid.cells[cursor.row]?.[cursor.day];
  cell?.focus({ preventScroll: true });
  cell?.scrollIntoView({ block: "nearest", inline: "nearest" });
}

/** Show a cell that a list names. Without a nurse or a date, the cursor keeps its own. */
export function goTo({ nurse, date }) {
  const { rows, dates } = layout();
  const row = rows.findIndex((other) => other.nurse === nurse);
  move({ row: row < 0 ? cursor.row : row, day: date ? daysBetween(dates[0], date) : cursor.day });
}

export function drawCursor() {
  const { rows, dates } = layout();
  const inside = ({ row, day }) => ({
    row: clamp(row, rows.length),
    day: clamp(day, dates.length),
  });
  [cursor, anchor] = [inside(cursor), inside(anchor)];
  if (!rows.length) return;
  const current = grid.cells[cursor.row][cursor.day];
  for (const cell of lit) {
    cell.removeAttribute("aria-selected");
    if (cell !== current) cell.removeAttribute("tabindex");
  }
  lit = places().map(({ row, day }) => grid.cells[row][day]);
  for (const cell of lit) cell.setAttribute("aria-selected", "true");
  current.tabIndex = 0;
  describe(selection());
}

function describe(cells) {
  const pins = new Set(state.step.pins);
  const free = cells.filter((cell) => canPin(cell));
  const allPinned = free.length && free.every((cell) => pins.has(keyOf(cell)));
  byId("pin-text").textContent = allPinned ? "Unpin" : "Pin";
  enable(byId("pin"), free.length && !state.job);
  if (cells.length > 1)
    return fill(byId("cell-text"), `${counted(cells.length, "cell")} selected.`);
  const [cell] = cells;
  const name = element("bdi", {}, layout().rows[cursor.row].name);
  const words = [`${codeName(codeAt(cell))}.`, ...(grid.marks.get(keyOf(cell))?.words ?? [])];
  fill(byId("cell-text"), element("b", {}, name, `, ${dayName(cell.date)}: `), words.join(" "));
}

function move(to, from = to) {
  [cursor, anchor] = [to, from];
  drawCursor();
  focusCursor();
}

byId("grid").addEventListener("keydown", (event) => {
  const { row, day } = cursor;
  const far = event.ctrlKey || event.metaKey;
  const to = {
    ArrowUp: { row: row - 1, day },
    ArrowDown: { row: row + 1, day },
    ArrowLeft: { row, day: day - 1 },
    ArrowRight: { row, day: day + 1 },
    PageUp: { row, day: day - 7 },
    PageDown: { row, day: day + 7 },
    Home: { row: far ? 0 : row, day: 0 },
    End: { row: far ? Infinity : row, day: Infinity },
    Escape: cursor,
  }[event.key];
  if (!to || event.altKey) return;
  event.preventDefault();
  const isPastLastRow = to.row === grid.cells.length;
  move(to, event.shiftKey ? anchor : to);
  if (isPastLastRow) byId("scroller").scrollTop = byId("scroller").scrollHeight; // cover by grade
});

// A name selects her row, and a date or a week selects its columns: ranges without a keyboard.
byId("grid").addEventListener("click", (event) => {
  const cell = event.target.closest("td, th");
  if (!cell) return;
  const row = grid.names.indexOf(cell.parentElement.firstChild);
  const day = cell.cellIndex - 1;
  if (row >= 0 && day >= 0) {
    move({ row, day }, event.shiftKey ? anchor : { row, day });
  } else if (row >= 0) {
    select({ row, day: 0 }, { row, day: Infinity });
  } else if (cell.closest("thead") && day >= 0) {
    const first = cell.closest(".weeks") ? 7 * day : day;
    select({ row: 0, day: first }, { row: Infinity, day: first + cell.colSpan - 1 });
  }
});

function select(from, to) {
  [cursor, anchor] = [from, to];
  drawCursor();
  grid.cells[cursor.row]?.[cursor.day].focus({ preventScroll: true });
}
