// Files in and out.

import { download, packed } from "../api.js";
import { roster } from "../cells.js";
import { attempt, change, closeDialog, go, state, wardPath } from "../state.js";
import { Button, Dialog, Field, html } from "../ui.js";
import { counted, dateName } from "../words.js";

const FORMATS = [
  ["xlsx", "Excel workbook", "To keep, edit and open here again"],
  ["html", "Printable page", "For the wall, or for a phone"],
  ["ics", "Ward calendar", "Every shift in one calendar"],
  ["zip", "Each nurse’s calendar", "One each, in a zip file"],
  ["csv", "CSV", "The grid alone"],
  ["json", "JSON", "For other programs"],
];
const MEANINGS = {
  shift: "Shifts",
  annual: "Leave",
  study: "Study days",
  sick: "Sickness",
  off: "Days off",
};

export function Downloads() {
  const { breaches, start } = roster();
  const choice = (title, words, action) =>
    html`<li>
      <${Button} class="choice" onClick=${action}><b>${title}</b> ${words}<//>
    </li>`;
  const save = (kind) =>
    attempt(() => download(wardPath(`/download/${kind}`), `${state.home.name} ${start}.${kind}`));
  const paper = () => {
    closeDialog();
    print();
  };
  return html`<${Dialog} title="Download the roster">
    ${breaches.length > 0 && html`<p class="notice problem">It has ${counted(breaches.length, "broken rule")}.</p>`}
    <ul class="choices">
      ${choice("Print it now", "The same as Ctrl-P", paper)}
      ${FORMATS.map(([kind, title, words]) => choice(title, words, () => save(kind)))}
    </ul>
  <//>`;
}

export function OpenRoster() {
  const open = async ({ file, published }) => {
    const before = state.home.rosters.map((own) => own.start);
    if (
      await change("roster-file", { file: await packed(file), is_published: Boolean(published) })
    ) {
      const added = state.home.rosters.find((own) => !before.includes(own.start));
      go({ ...state.place, roster: added?.start ?? state.place.roster });
    }
  };
  return html`<${Dialog} title="Open a roster" action="Open it" onSubmit=${open}>
    <p>
      A sheet of your own, or one from offduty. If its dates are those of a roster here, its shifts
      take that one’s place.
    </p>
    <${Field} label="Its file"
      ><input type="file" name="file" required accept=".xlsx,.xlsm,.ods,.csv,.tsv,.json"
    /><//>
    <label class="tick"
      ><input type="checkbox" name="published" checked />It is on the wall already</label
    >
  <//>`;
}

/** What was `found` in her own sheet, and the times that it cannot show. */
export function ShiftTimes({ found, draft }) {
  const codes = (kind) =>
    found.meanings.filter(([code, own]) => own === kind && code !== "-").map(([code]) => code);
  const meaning = ([kind, title]) =>
    codes(kind).length > 0 && html`<li>${title}: ${codes(kind).join(", ")}</li>`;
  const time = (label, name) =>
    html`<${Field} label=${label}
      ><input name=${name} required placeholder="07:30" autocomplete="off"
    /><//>`;
  const asked = (code, number) =>
    html`<div class="pair">
      ${time(`${code} starts`, `start${number}`)}${time(`${code} ends`, `end${number}`)}
    </div>`;
  const submit = (fields) =>
    draft(
      found.untimed.map((code, number) => ({
        code,
        times: `${fields[`start${number}`].trim()}-${fields[`end${number}`].trim()}`,
      })),
    );
  return html`<${Dialog} title="Your roster" action="Draft my ward" onSubmit=${submit}>
    <p>
      <b
        >${counted(found.nurses, "nurse")}, from ${dateName(found.first)} to
        ${dateName(found.last)}</b
      >
    </p>
    <ul class="plain">
      ${Object.entries(MEANINGS).map(meaning)}
      ${found.left_out.length > 0 && html`<li>Not your own staff: ${found.left_out.join(", ")}</li>`}
    </ul>
    ${found.untimed.length > 0 && html`<p>A roster does not show when its shifts are, so please say.</p>`}
    ${found.untimed.map(asked)}
    ${
      found.remarks.length > 0 &&
      html`<details>
        <summary>What was assumed: ${found.remarks.length}</summary>
        ${found.remarks.map((remark) => html`<p class="quiet">${remark}</p>`)}
      </details>`
    }
  <//>`;
}
