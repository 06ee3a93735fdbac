// The grid. Names, dates and cover stay in place as she scrolls, and she types as in a spreadsheet.

import { useLayoutEffect, useMemo, useRef } from "../vendor/hooks.js";
import {
  cellAt,
  colours,
  corners,
  describe,
  enterTyped,
  isLocked,
  keyOf,
  layout,
  roster,
  select,
  setCode,
} from "./cells.js";
import { state, update } from "./state.js";
import { html } from "./ui.js";
import { capital, dayName, dayOfMonth, isWeekend, weekday } from "./words.js";

const dayClass = (date) =>
  [isWeekend(date) && "weekend", weekday(date) === "Mon" && "monday", isLocked(date) && "past"]
    .filter(Boolean)
    .join(" ");

export function Grid() {
  const [{ rows, others, cover, today }, { dates }, [at, far]] = [roster(), layout(), corners()];
  const table = useRef();
  const hasHours = rows.some((row) => row.hours);
  useLayoutEffect(() => {
    if (table.current.contains(document.activeElement))
      table.current.querySelector("[data-cursor]")?.focus();
  });
  const span = [Math.min(at.day, far.day), Math.max(at.day, far.day)];
  const nurse = (row, number) => {
    const isChosen = number >= Math.min(at.row, far.row) && number <= Math.max(at.row, far.row);
    const own = {
      cursor: number === at.row ? at.day : -1,
      typed: number === at.row ? state.typed : "",
    };
    const opensGrade = row.grade !== rows[number - 1]?.grade;
    return html`<${NurseRow}
      key=${row.nurse}
      ...${{ row, opensGrade, span: isChosen && span }}
      ...${own}
    />`;
  };
  const heading = (date, day) =>
    html`<th
      scope="col"
      class=${dayClass(date)}
      aria-label=${dayName(date)}
      aria-current=${date === today ? "date" : undefined}
      onClick=${() => select(cellAt({ row: 0, day }), cellAt({ row: Infinity, day }))}
    >
      <small>${weekday(date).slice(0, 2)}</small>${dayOfMonth(date)}
    </th>`;
  const other = ({ name, cells }) =>
    html`<tr class="other">
      <th scope="row" title=${name}><bdi>${name}</bdi><small>not counted</small></th>
      ${cells.map((text, day) => html`<td class=${dayClass(dates[day])} title=${text}>${text}</td>`)}
      ${hasHours && html`<td></td>`}
    </tr>`;
  const counts = (own) =>
    html`<tr class="cover">
      <th scope="row" title="${own.shift}: ${own.who}">
        ${capital(own.shift)}<small>${own.who}</small>
      </th>
      ${dates.map(
        (date, day) =>
          html`<td class="${dayClass(date)} ${own.broken[day] ? "short" : ""}">
            ${own.on_duty[day]}${own.asked[day]}${own.broken[day] && html`<span class="unseen"> breaks a rule</span>`}
          </td>`,
      )}
      ${hasHours && html`<td></td>`}
    </tr>`;
  const overall = cover.filter((own) => own.is_for_all).slice(0, 4);
  const width = rows.length < 45 ? 1.7 : rows.length < 300 ? 2.4 : 3.2; // for cover such as 120/115
  return html`<div id="scroller">
    <table
      id="grid"
      ref=${table}
      role="grid"
      aria-label="Shifts by nurse and date"
      aria-multiselectable="true"
      aria-describedby="keys"
      style=${{ "--days": dates.length, "--cell": `${width}rem` }}
      onKeyDown=${pressed}
      onFocusOut=${(event) => event.currentTarget.contains(event.relatedTarget) || enterTyped()}
    >
      <thead>
        <tr>
          <th scope="col">Nurse</th>
          ${dates.map(heading)}
          ${hasHours && html`<th scope="col" class="owed"><small>Hours</small>owed</th>`}
        </tr>
      </thead>
      <tbody>
        ${rows.map(nurse)} ${others.map(other)}
        ${cover.filter((own) => !overall.includes(own)).map(counts)}
      </tbody>
      <tfoot>
        ${overall.map(counts)}
      </tfoot>
    </table>
  </div>`;
}

/** Only a row that has changed is built again. */
function NurseRow({ row, opensGrade, span, cursor, typed }) {
  const [{ dates, marks }, { breaches, codes, first_open }] = [layout(), roster()];
  const own = dates.map((date) => marks.get(keyOf({ nurse: row.nurse, date })) ?? []);
  const isBroken = breaches.some((breach) => breach.nurse === row.nurse);
  const shown = JSON.stringify([
    row,
    opensGrade,
    span,
    cursor,
    typed,
    own,
    isBroken,
    dates[0],
    first_open,
    codes,
  ]);
  const cell = (code, day) => {
    const place = { nurse: row.nurse, date: dates[day] };
    const kinds = own[day].map(([kind]) => kind);
    const isTyped = day === cursor && typed;
    const text = isTyped ? typed : code === "-" ? "" : code;
    return html`<td
      class=${["shift", dayClass(place.date), ...kinds, text.length > 2 && "long", isTyped && "typing"].filter(Boolean).join(" ")}
      style=${isTyped ? undefined : colours(code)}
      data-code=${code}
      data-cursor=${day === cursor ? "" : undefined}
      data-first=${day === cursor ? "" : undefined}
      tabindex=${day === cursor ? 0 : -1}
      aria-selected=${span && day >= span[0] && day <= span[1] ? "true" : undefined}
      aria-label=${isTyped ? `Typing ${typed}` : describe(place, code)}
      onMouseDown=${(event) => select(place, event.shiftKey ? cellAt(corners()[1]) : place)}
    >
      ${text}${!isTyped && kinds.includes("unmet") && "*"}
    </td>`;
  };
  const whole = () =>
    select({ nurse: row.nurse, date: dates[0] }, { nurse: row.nurse, date: dates.at(-1) });
  const { hours } = row;
  return useMemo(
    () =>
      html`<tr class=${[opensGrade && "opens-grade", row.bank && "bank"].filter(Boolean).join(" ")}>
        <th
          scope="row"
          class=${isBroken && "broken"}
          title="${row.name}: ${row.grade}, ${row.contract}"
          onClick=${whole}
        >
          <bdi>${row.name}</bdi>${opensGrade && html`<small>${row.grade}</small>`}
        </th>
        ${row.shifts.map(cell)}
        ${hours && html`<td class="owed" title="Due ${hours.due ?? "none"}, and worked ${hours.worked}">${hours.owed?.toFixed(1)}</td>`}
      </tr>`,
    [shown],
  );
}

function pressed(event) {
  const [{ row, day }, far] = corners();
  const [{ key }, { typed }] = [event, state];
  const isFar = event.ctrlKey || event.metaKey;
  const to = {
    ArrowUp: { row: row - 1, day },
    ArrowDown: { row: row + 1, day },
    ArrowLeft: { row, day: day - 1 },
    ArrowRight: { row, day: day + 1 },
    PageUp: { row, day: day - 7 },
    PageDown: { row, day: day + 7 },
    Home: { row: isFar ? 0 : row, day: 0 },
    End: { row: isFar ? Infinity : row, day: Infinity },
    Enter: { row, day },
    ...(typed && { Tab: { row, day: day + 1 } }),
  }[key];
  const isText = [...key].length === 1 && (!isFar || event.altKey) && (typed || key !== " ");
  if (to && !event.altKey) {
    select(cellAt(to), cellAt(event.shiftKey ? far : to));
    if (to.row === roster().rows.length) document.getElementById("scroller").scrollTop = 1e6; // cover by grade
  } else if (isText) update({ typed: (typed + key).slice(0, 24) });
  else if (typed && key === "Backspace") update({ typed: typed.slice(0, -1) });
  else if (key === "Escape") update({ typed: "", problem: null });
  else if (key === "Delete" || key === "Backspace") setCode("-");
  else return;
  event.preventDefault();
}
