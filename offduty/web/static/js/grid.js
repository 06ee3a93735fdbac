// Draws the grid. It is built once for each set of rows and dates, and then only touched up.

import { codeName, paint } from "./codes.js";
import { drawCover, groupHeading } from "./cover.js";
import { byId, element, fill } from "./dom.js";
import { cellMarks } from "./marks.js";
import { review } from "./review.js";
import { keyOf, layout } from "./roster.js";
import { state } from "./store.js";
import { dayName, dayOfMonth, isWeekend, weekday } from "./words.js";

/** `cells[row][day]`, and the marks last drawn on them. */
export const grid = { cells: [], names: [], marks: new Map() };

const UNMARKED = { classes: new Set(), words: [] };
const drawn = new WeakMap();
let shape = "";

export function drawGrid() {
  const { rows, dates } = layout();
  const wanted = JSON.stringify([
    dates,
    state.ward.nurses,
    state.ward.codes,
    rows.map((row) => ({ ...row, shifts: 0 })),
  ]);
  if (wanted !== shape) build(rows, dates);
  shape = wanted;
  grid.marks = cellMarks();
  const atFault = new Set(review.facts?.breaches.map((breach) => breach.nurse));
  rows.forEach(({ nurse, shifts }, row) => {
    grid.names[row].classList.toggle("broken", atFault.has(nurse));
    dates.forEach((date, day) => {
      drawCell(grid.cells[row][day], shifts[day], grid.marks.get(keyOf({ nurse, date })));
    });
  });
  drawCover(dates);
}

export function clearGrid() {
  shape = "";
  fill(byId("grid"));
}

function build(rows, dates) {
  const contracts = new Map(state.ward.nurses.map((nurse) => [nurse.id, nurse.contract]));
  const weekends = dates.map(isWeekend);
  grid.names = rows.map(({ nurse, name, bank }) => {
    const title = `${name} (${nurse}): ${bank ? "bank nurse" : contracts.get(nurse)}`;
    return element("th", { scope: "row", class: bank && "bank", title }, element("bdi", {}, name));
  });
  grid.cells = rows.map(() =>
    weekends.map((weekend) => element("td", { "data-weekend": weekend })),
  );
  const groups = state.ward.grades.flatMap((grade) => {
    const lines = rows.flatMap((row, index) =>
      row.grade === grade ? [element("tr", {}, grid.names[index], grid.cells[index])] : [],
    );
    return lines.length ? [element("tbody", {}, groupHeading(grade, dates), lines)] : [];
  });
  const table = byId("grid");
  table.style.setProperty("--days", dates.length);
  // A large ward's cover, such as 120/115, needs wider cells.
  table.style.setProperty("--cell", `${rows.length < 35 ? 2.75 : rows.length < 300 ? 4 : 5}rem`);
  fill(
    table,
    element("colgroup", {}, element("col"), element("col", { span: dates.length })),
    heading(dates),
    groups,
    element("tbody", { id: "graded-cover", class: "cover" }),
    element("tfoot", { id: "cover", class: "cover" }),
  );
}

function heading(dates) {
  const week = (date, number) => {
    const colspan = Math.min(7, dates.length - 7 * number);
    const title = colspan < 7 ? dayName(date) : `Week of ${dayName(date)}`;
    return element("th", { scope: "col", colspan }, element("span", {}, colspan > 1 && title));
  };
  const day = (date) =>
    element(
      "th",
      { scope: "col", "aria-label": dayName(date), "data-weekend": isWeekend(date) },
      element("small", {}, weekday(date)),
      dayOfMonth(date),
    );
  const starts = dates.filter((_, index) => index % 7 === 0);
  return element(
    "thead",
    {},
    element("tr", { class: "weeks" }, element("td"), starts.map(week)),
    element("tr", { class: "days" }, element("th", { scope: "col" }, "Nurse"), dates.map(day)),
  );
}

function drawCell(cell, code, { classes, words, before } = UNMARKED) {
  const was = before ? `${before === "-" ? "off" : before}›` : "";
  const off = before ? "off" : "–";
  const now = (code === "-" ? off : code) + (classes.has("unmet") ? "*" : "");
  const label = [`${was}${now}: ${codeName(code)}.`, ...words].join(" ");
  if (drawn.get(cell) === label) return;
  drawn.set(cell, label);
  cell.className = ["shift", ...classes].join(" ");
  paint(cell, code);
  cell.setAttribute("aria-label", label);
  fill(cell, was && element("small", {}, was), now);
}
