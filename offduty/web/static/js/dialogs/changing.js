// Dialogs that change a few cells: sickness, a swap, who could take a shift, bank names, acceptance.

import { useState } from "../../vendor/hooks.js";
import { post } from "../api.js";
import { codeAt, codeOf, cursor, isLocked, layout, roster, rowOf, selected } from "../cells.js";
import { finish, state, wardPath } from "../state.js";
import { Button, Dialog, Field, Scroll, Select, html, useAnswer } from "../ui.js";
import { capital, counted, dayName } from "../words.js";
import { propose } from "./proposals.js";

const nurses = () => roster().rows.map(({ nurse, name }) => [nurse, name]);
const openDates = () => layout().dates.filter((date) => !isLocked(date));
const named = (dates) => dates.map((date) => [date, dayName(date)]);
const selectedDates = () => [...new Set(selected().map((cell) => cell.date))];

export function Sickness() {
  const dates = selectedDates();
  const [first, setFirst] = useState(dates[0]);
  const [last, setLast] = useState(dates.at(-1));
  const ask = (fields) => propose("sickness", `${rowOf(fields.nurse).name} off sick`, fields);
  return html`<${Dialog} title="Off sick" action="See the options" onSubmit=${ask}>
    <${Field} label="Nurse"
      ><${Select} name="nurse" options=${nurses()} value=${cursor().nurse}
    /><//>
    <div class="pair">
      <${Field} label="First day"
        ><${Select} name="first" options=${named(openDates())} value=${first} onChange=${setFirst}
      /><//>
      <${Field} label="Last day">
        <${Select}
          name="last"
          options=${named(openDates().filter((date) => date >= first))}
          value=${last < first ? first : last}
          onChange=${setLast}
        />
      <//>
    </div>
  <//>`;
}

export function Swap() {
  const [one, dates] = [cursor().nurse, selectedDates()];
  const has = (nurse, days) => days.map((date) => codeOf(codeAt({ nurse, date })).name).join(", ");
  const others = nurses().filter(
    ([nurse]) => nurse !== one && has(nurse, dates) !== has(one, dates),
  );
  const beside = selected().find((cell) => others.some(([nurse]) => nurse === cell.nurse));
  const [other, setOther] = useState(beside?.nurse ?? others[0]?.[0]);
  const title = `Swap ${rowOf(one).name}’s ${dates.length > 1 ? counted(dates.length, "day") : dayName(dates[0])}`;
  if (!other) return html`<${Dialog} title=${title}><p>Nobody has anything different then.</p><//>`;
  const returns = openDates()
    .filter((date) => !dates.includes(date) && has(one, [date]) !== has(other, [date]))
    .map((date) => [date, `${dayName(date)}: her ${has(one, [date])} for ${has(other, [date])}`]);
  const swap = ({ back }) =>
    finish("swap", {
      one,
      other,
      days: [...dates, back].filter(Boolean).map((date) => ({ date })),
    });
  return html`<${Dialog} title=${title} action="Swap them" onSubmit=${swap}>
    <p>She has: ${has(one, dates)}.</p>
    <${Field} label="With">
      <${Select}
        options=${others.map(([nurse, name]) => [nurse, `${name}: ${has(nurse, dates)}`])}
        value=${other}
        onChange=${setOther}
      />
    <//>
    <${Field} label="And in return"
      ><${Select} key=${other} name="back" options=${[["", "No other day"], ...returns]} value=""
    /><//>
  <//>`;
}

/** For a `gap` in the cover or else for the selected cell, whose nurse gives its shift up. */
export function Candidates({ gap }) {
  const shifts = roster().codes.filter((own) => own.is_shift);
  const at = cursor();
  const holder = !gap && codeOf(codeAt(at)).is_shift ? at.nurse : undefined;
  const date = gap?.date ?? at.date;
  const [code, setCode] = useState(gap?.code ?? (holder ? codeAt(at) : shifts[0].code));
  const asked = { date, code, instead_of: holder };
  const found = useAnswer(
    () => post(wardPath("/candidates"), asked),
    [code, state.home.revision],
  )?.candidates;
  const give = ({ cells }) =>
    finish("give", { cells: [...cells, ...(holder ? [{ ...at, code: "-" }] : [])] });
  const group = (title, test, canTake) => {
    const line = (own) =>
      html`<li>
        <p>
          <b><bdi>${own.name}</bdi></b
          >${own.words.map((words) => html`<small>${words}</small>`)}
        </p>
        ${canTake && html`<${Button} aria-label="Give it to ${own.name}" onClick=${() => give(own)}>Give it<//>`}
      </li>`;
    const own = found.filter(test);
    return (
      (canTake === "first" || own.length > 0) &&
      html`<h3>${title}: ${own.length || "nobody"}</h3>
        <ul class="people">
          ${own.map(line)}
        </ul>`
    );
  };
  const whose = holder ? `${rowOf(holder).name}’s ${codeOf(code).name}` : "a shift";
  return html`<${Dialog} title="Who could take ${whose} on ${dayName(date)}?">
    ${
      !holder &&
      html`<${Field} label="Shift"
        ><${Select}
          options=${shifts.map((own) => [own.code, capital(own.name)])}
          value=${code}
          onChange=${setCode}
      /><//>`
    }
    <${Scroll} label="Your nurses"
      >${
        found &&
        html`
          ${group("Could take it", (own) => own.can, "first")}
          ${group("Only as overtime, if she agrees", (own) => own.as_overtime, true)}
          ${group("Cannot", (own) => !own.can && !own.as_overtime)}
        `
      }<//
    >
    ${!(holder && rowOf(holder).bank) && html`<${Button} onClick=${() => finish("book-bank", asked)}>Book bank staff for it<//>`}
  <//>`;
}

export function NameBank() {
  return html`<${Dialog}
    title="Name the bank nurse"
    action="Name her"
    onSubmit=${({ name }) => finish("name-bank", { cells: selected(), name })}
  >
    <p>The selected bank shifts move to a row of her own.</p>
    <${Field} label="Her name"><input name="name" required maxlength="200" autocomplete="off" /><//>
  <//>`;
}

export function Accept({ breach, number }) {
  const [revision] = useState(state.home.revision);
  return html`<${Dialog}
    title="Accept this broken rule"
    action="Accept it"
    onSubmit=${({ reason }) => finish("accept", { number, reason, revision })}
  >
    <p>${breach.message}</p>
    <${Field} label="Reason"
      ><input name="reason" required placeholder="Agreed overtime" autocomplete="off"
    /><//>
  <//>`;
}
