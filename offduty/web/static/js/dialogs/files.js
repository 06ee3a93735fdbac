// Files in and out.

import { download, packed, post } from "../api.js";
import { roster } from "../cells.js";
import { attempt, change, closeDialog, go, openDialog, state, wardPath } from "../state.js";
import { Button, Dialog, Field, html } from "../ui.js";
import { counted } from "../words.js";
import { SheetReading } from "./reading.js";

const FORMATS = [
  ["xlsx", "Excel workbook", "To keep, edit and open here again"],
  ["html", "Printable page", "For the wall, or for a phone"],
  ["ics", "Ward calendar", "Every shift in one calendar"],
  ["zip", "Each nurse’s calendar", "One each, in a zip file"],
  ["csv", "CSV", "The grid alone"],
  ["json", "JSON", "For other programs"],
];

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
  const open = async ({ file: chosen, published }) => {
    const before = state.home.rosters.map((own) => own.start);
    const finish = async (fields) => {
      if (!(await change("roster-file", { ...fields, is_published: Boolean(published) }))) return;
      const added = state.home.rosters.find((own) => !before.includes(own.start));
      go({ ...state.place, roster: added?.start ?? state.place.roster });
    };
    const [file, route] = [await packed(chosen), `wards/${state.place.ward}/reading`];
    const view = /\.json$/i.test(file.name) ? null : await post(route, { file });
    if (view && (view.faults || view.report.questions.length)) {
      openDialog(SheetReading, { route, file, view, action: "Open it", finish });
    } else await finish({ file });
  };
  return html`<${Dialog} title="Open a roster" action="Open it" onSubmit=${open}>
    <p>
      A sheet of your own, or one from offduty. If its dates are those of a roster here, its shifts
      take that one’s place.
    </p>
    <${Field} label="Its file"
      ><input type="file" name="file" required accept=".xlsx,.xlsm,.xls,.ods,.csv,.tsv,.json"
    /><//>
    <label class="tick"
      ><input type="checkbox" name="published" checked />It is on the wall already</label
    >
  <//>`;
}
