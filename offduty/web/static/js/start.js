// The first screen: her wards, and three ways to begin one.

import { chooseFile, packed, post } from "./api.js";
import { SheetReading } from "./dialogs/reading.js";
import { attempt, go, openDialog, state } from "./state.js";
import { Button, Field, Select, html } from "./ui.js";
import { moment } from "./words.js";

const KINDS = [
  ["long-days", "Long days and nights"],
  ["three-shift", "Three shifts, by the month"],
  ["weekly", "Earlies, lates and nights"],
];

export async function begin(fields, tab) {
  const { id } = await post("wards", fields);
  await go({ ward: id, tab });
}

const fromWorkbook = (file) => attempt(async () => begin({ file: await packed(file) }, "roster"));

const fromSheet = (chosen) =>
  attempt(async () => {
    const file = await packed(chosen);
    const [route, finish] = ["reading", (fields) => begin(fields, "ward")];
    const view = await post(route, { file });
    openDialog(SheetReading, { route, file, view, action: "Draft my ward", finish });
  });

const dropping = (use) => ({
  onDragOver: (event) => event.preventDefault(),
  onDrop: (event) => {
    event.preventDefault();
    if (event.dataTransfer.files[0]) use(event.dataTransfer.files[0]);
  },
});

export function StartScreen() {
  const { wards, is_kept } = state.wards;
  const fromKind = (event) => {
    event.preventDefault();
    const { kind, staff } = Object.fromEntries(new FormData(event.target));
    attempt(() => begin({ kind, with_staff: Boolean(staff) }, staff ? "roster" : "ward"));
  };
  const ward = ({ id, name, saved }) =>
    html`<li>
      <${Button} class="choice" onClick=${() => go({ ward: id })}>
        <b><bdi>${name || "Your ward"}</bdi></b> Last changed ${moment(saved)}
      <//>
    </li>`;
  return html`<div class="page">
    ${
      wards.length > 0 &&
      html`<h2 tabindex="-1" data-first>Your wards</h2>
        <ul class="choices">
          ${wards.map(ward)}
        </ul>`
    }
    <h2 tabindex="-1" data-first>${wards.length ? "Start another" : "Start your ward"}</h2>
    <section id="own-sheet" class="card drop" aria-labelledby="own" ...${dropping(fromSheet)}>
      <h3 id="own">From the roster that you keep now</h3>
      <p>Drop this month’s sheet here. Your staff, shifts and cover are drafted from it.</p>
      <${Button} primary onClick=${() => chooseFile(".xlsx,.xlsm,.xls,.ods,.csv,.tsv", fromSheet)}
        >Choose your roster<//
      >
    </section>
    <div class="pair">
      <form class="card" aria-labelledby="kind" onSubmit=${fromKind}>
        <h3 id="kind">From a kind of ward</h3>
        <${Field} label="Its shifts"
          ><${Select} name="kind" options=${KINDS} value="long-days"
        /><//>
        <label class="tick"
          ><input type="checkbox" name="staff" />With synthetic staff, to try it out</label
        >
        <button>Start this ward</button>
      </form>
      <section id="workbook" class="card" aria-labelledby="book" ...${dropping(fromWorkbook)}>
        <h3 id="book">From a ward’s workbook</h3>
        <p>One that offduty has made, with its staff, cover, leave and requests.</p>
        <${Button} onClick=${() => chooseFile(".xlsx,.xlsm,.ods,.json", fromWorkbook)}
          >Choose a workbook<//
        >
      </section>
    </div>
    <p class="quiet">
      ${is_kept ? "Each change is saved at once, on this computer." : "Nothing is kept once offduty stops."}
      ${" Nothing is sent over the internet."}
    </p>
  </div>`;
}
