// Cover under each day: all grades at the foot of the grid, and each grade above that.

import { byId, element, fill } from "./dom.js";
import { review } from "./review.js";
import { capital } from "./words.js";

export function drawCover(dates) {
  const fits = review.roster?.week_start === dates[0] && review.roster.days === dates.length;
  const cover = (fits && review.facts?.cover) || [];
  const isWhole = (row) => row.is_for_all;
  const byGrade = cover
    .filter((row) => !isWhole(row))
    .map((row) => line(`${capital(row.shift)}, ${row.who}`, row, [row]));
  const whole = cover.filter(isWhole).map((row) => {
    const grades = cover.filter(({ shift }) => shift === row.shift);
    return line(`${capital(row.shift)}: on duty/needed`, row, grades);
  });
  fill(byId("graded-cover"), byGrade.length && groupHeading("Cover by grade or group", dates), byGrade);
  fill(byId("cover"), whole);
}

export function groupHeading(text, dates) {
  const cell = element("th", { scope: "rowgroup", colspan: dates.length + 1 });
  fill(cell, element("bdi", {}, text));
  return element("tr", { class: "group" }, cell);
}

/** A day is marked short if any of `grades` is, so that a missing senior shows at the foot too. */
function line(label, { on_duty, asked }, grades) {
  const cells = asked.map((count, day) => {
    const short = grades.filter((row) => row.broken[day]).map((row) => row.who);
    const isShort = grades.some((row) => row.broken[day] && row.on_duty[day] < row.needed[day]);
    const fault = isShort ? "Too few" : "Too many";
    const title = short.length && `${on_duty[day]}${count}. ${fault}: ${short.join(", ")}`;
    const marks = { class: title && "broken", title, "aria-label": title };
    return element("td", marks, `${on_duty[day]}${count}`);
  });
  return element("tr", {}, element("th", { scope: "row", title: label }, label), cells);
}
