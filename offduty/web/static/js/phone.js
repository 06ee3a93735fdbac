// On a narrow screen: one day of the ward, or one nurse's month.

import { useState } from "../vendor/hooks.js";
import {
  codeOf,
  colours,
  corners,
  cursor,
  describe,
  keyOf,
  layout,
  roster,
  rowOf,
  select,
} from "./cells.js";
import { Button, Select, html } from "./ui.js";
import { capital, dayName, dayOfMonth, weekday } from "./words.js";

const WEEK = ["Mon", "Tue", "Wed", "Thu", "Fri", "Sat", "Sun"];

export function Phone() {
  const [isDay, setDay] = useState(true);
  return html`<div id="phone">
    <div class="tabs" role="group" aria-label="What to show">
      <${Button} aria-pressed=${isDay} onClick=${() => setDay(true)}>One day<//>
      <${Button} aria-pressed=${!isDay} onClick=${() => setDay(false)}>One nurse<//>
    </div>
    <${isDay ? Day : Month} />
  </div>`;
}

function CellButton({ cell, code, label, children }) {
  const isAt = keyOf(cell) === keyOf(cursor());
  const kinds = (layout().marks.get(keyOf(cell)) ?? []).map(([kind]) => kind);
  return html`<${Button}
    class=${["shift", ...kinds].join(" ")}
    style=${colours(code)}
    aria-pressed=${isAt}
    data-cursor=${isAt ? "" : undefined}
    data-first=${isAt ? "" : undefined}
    onClick=${() => select(cell)}
    >${children}<span class="unseen">. ${label} ${describe(cell, code)}</span><//
  >`;
}

function Stepper({ name, options, value, choose }) {
  const place = options.findIndex(([own]) => own === value);
  const step = (by, words, sign) =>
    html`<${Button}
      aria-label="${words} ${name.toLowerCase()}"
      off=${!options[place + by]}
      onClick=${() => choose(options[place + by][0])}
      >${sign}<//
    >`;
  return html`<div class="stepper">
    ${step(-1, "Previous", "‹")}<${Select}
      aria-label=${name}
      options=${options}
      value=${value}
      onChange=${choose}
    />${step(1, "Next", "›")}
  </div>`;
}

function Day() {
  const [{ rows, codes, cover }, at, [{ day }]] = [roster(), cursor(), corners()];
  const group = ({ code, name, meaning, is_shift }) => {
    const own = rows.filter((row) => row.shifts[day] === code && !(row.bank && code === "-"));
    const count = cover.find((row) => row.is_for_all && row.shift === name);
    const isShort = cover.some((row) => row.shift === name && row.broken[day]);
    const nurse = (row) =>
      html`<${CellButton}
        key=${row.nurse}
        cell=${{ nurse: row.nurse, date: at.date }}
        code=${code}
        label=""
        ><bdi>${row.name}</bdi><//
      >`;
    return (
      (is_shift || own.length > 0) &&
      html`<h2>
          ${meaning}<span class=${isShort && "short"}
            >${count && `${count.on_duty[day]}${count.asked[day]}`}${isShort && " breaks a rule"}</span
          >
        </h2>
        <div class="names">${own.map(nurse)}</div>`
    );
  };
  const options = layout().dates.map((date) => [date, dayName(date)]);
  return html`<${Stepper}
      name="Day"
      options=${options}
      value=${at.date}
      choose=${(date) => select({ ...at, date })}
    />
    ${codes.map(group)}`;
}

function Month() {
  const [{ rows }, { dates }, at] = [roster(), layout(), cursor()];
  const { shifts, hours, contract } = rowOf(at.nurse);
  const day = (date, number) =>
    html`<${CellButton} cell=${{ ...at, date }} code=${shifts[number]} label=${dayName(date)}>
      <small>${dayOfMonth(date)}</small>${codeOf(shifts[number]).code}
    <//>`;
  const options = rows.map((row) => [row.nurse, row.name]);
  return html`<${Stepper}
      name="Nurse"
      options=${options}
      value=${at.nurse}
      choose=${(nurse) => select({ ...at, nurse })}
    />
    <div class="month">
      ${WEEK.map((name) => html`<span aria-hidden="true">${name}</span>`)}
      ${WEEK.slice(0, WEEK.indexOf(weekday(dates[0]))).map(() => html`<span></span>`)}
      ${dates.map(day)}
    </div>
    <p class="quiet">
      ${capital(contract)}.${hours?.due != null && ` Due ${hours.due} hours, works ${hours.worked}, and owes ${hours.owed}.`}
    </p>`;
}
