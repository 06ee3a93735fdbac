// The ward itself: the workbook's sheets, with each fault beside its field.

import { useState } from "../vendor/hooks.js";
import { chooseFile, download, packed } from "./api.js";
import { NewRoster } from "./dialogs/planning.js";
import { Erase } from "./dialogs/versions.js";
import { attempt, change, go, openDialog, state, wardPath } from "./state.js";
import { Button, html } from "./ui.js";
import { counted } from "./words.js";

const MOST_SHOWN = 150; // rows
const WIDE = 24; // letters. A column such as a cycle's line is given its own width
const SETTINGS = "Settings";
const NAMES = { Settings: "Rules and settings" };
const ADDING = {
  Staff: "a nurse",
  Leave: "leave",
  Requests: "a request",
  Shifts: "a shift",
  Grades: "a grade",
};

export function WardScreen() {
  const { sheets, faults, notes, name, rosters, has_staff } = state.home;
  const sheet = sheets.find((own) => own.name === (state.place.sheet ?? "Staff")) ?? sheets[0];
  const tab = (own) => {
    const wrong = faults.filter((fault) => fault.sheet === own.name).length;
    const isGuessed = own.lines.some((line) => line.guessed.length);
    return html`<${Button}
      aria-current=${own === sheet ? "page" : undefined}
      onClick=${() => go({ ...state.place, sheet: own.name })}
    >
      ${NAMES[own.name] ?? own.name}
      ${wrong ? html` <small class="wrong">${wrong} to correct</small>` : isGuessed && html` <small class="guess">to check</small>`}
    <//>`;
  };
  const read = (file) => attempt(async () => change("workbook", { file: await packed(file) }));
  const canGoOn = has_staff && rosters.every((own) => own.is_published);
  return html`<div id="ward">
    <nav aria-label="The ward’s sheets">
      <div class="sheet-tabs">${sheets.map(tab)}</div>
      <div class="whole">
        ${canGoOn && html`<${Button} primary onClick=${() => openDialog(NewRoster)}>${rosters.length ? "Next roster" : "Make a roster"}<//>`}
        <${Button} onClick=${() => attempt(() => download(wardPath("/workbook"), `${name}.xlsx`))}
          >Download workbook<//
        >
        <${Button} onClick=${() => chooseFile(".xlsx,.xlsm,.ods,.json", read)}>Read a workbook<//>
        <${Button} onClick=${() => openDialog(Erase)}>Erase this ward<//>
      </div>
    </nav>
    <div class="sheet">
      ${
        notes.length > 0 &&
        html`<div class="notice">
          <ul class="faults" tabindex="0">
            ${notes.map((note) => html`<li>${note}</li>`)}
          </ul>
          <${Button} onClick=${() => change("dismiss-notes")}>Dismiss<//>
        </div>`
      }
      <${Sheet} key=${sheet.name} sheet=${sheet} />
    </div>
  </div>`;
}

function Sheet({ sheet }) {
  const [sought, setSought] = useState("");
  const { name, guide, lines } = sheet;
  const faults = state.home.faults.filter((fault) => fault.sheet === name || !fault.sheet);
  const matches = (line) =>
    Object.values(line.cells).some((text) => text.toLowerCase().includes(sought.toLowerCase()));
  const numbers = [...lines.keys()].filter((number) => !sought || matches(lines[number]));
  // The latest rows are the ones in use, and a fault is never out of sight.
  const first = numbers.at(-MOST_SHOWN) ?? 0;
  const shown = numbers.filter(
    (number) => number >= first || faults.some((fault) => fault.line === number),
  );
  const add = async () => {
    setSought("");
    if (await change("add", { sheet: name }))
      document.querySelector("#lines tbody:last-child :is(input, select)")?.focus();
  };
  const Lines = name === SETTINGS ? Settings : Table;
  return html`<h2 tabindex="-1" data-first>${NAMES[name] ?? name}</h2>
    <p class="quiet">${guide}</p>
    ${
      lines.some((line) => line.guessed.length) &&
      html`<div class="notice guesses">
        <p>Yellow cells were guessed from your roster. Correct any that are wrong.</p>
        <${Button} onClick=${() => change("confirm", { sheet: name })}>The rest are right<//>
      </div>`
    }
    ${faults.filter((fault) => fault.line === null).map((fault) => html`<p class="fault">${fault.message}</p>`)}
    <div class="actions">
      ${name !== SETTINGS && html`<${Button} onClick=${add}>Add ${ADDING[name] ?? "a row"}<//>`}
      ${
        (lines.length > 12 || sought) &&
        html`<input
          type="search"
          aria-label="Find a row"
          placeholder="Find"
          value=${sought}
          onInput=${({ target }) => setSought(target.value)}
        />`
      }
      ${shown.length < numbers.length && html`<span class="quiet">The last ${shown.length} of ${counted(numbers.length, "row")} are shown.</span>`}
    </div>
    ${shown.length > 0 && html`<${Lines} ...${{ sheet, shown, faults }} />`}`;
}

function Table({ sheet, shown, faults }) {
  // offduty keeps each nurse's ID itself, so that a new name loses nothing.
  const columns = sheet.columns.filter(({ heading }) => heading !== "ID");
  const row = (number) => {
    const line = sheet.lines[number];
    const own = faults.filter((fault) => fault.line === number);
    const who = line.cells[columns[0].heading] || `row ${number + 1}`;
    const cell = (column, place) =>
      html`<td
        data-heading=${column.heading}
        class=${column.holds}
        style=${column.width > WIDE ? { "--letters": column.width } : undefined}
      >
        <${Input}
          ...${{ sheet, number, column }}
          list="choices-${place}"
          label="${column.heading}, ${place ? who : `row ${number + 1}`}"
          isWrong=${own.some((fault) => fault.heading === column.heading)}
        />
      </td>`;
    const remove = () => change("remove", { sheet: sheet.name, line: number });
    const said = (fault) =>
      html`<p class="fault">
        ${fault.heading && html`<b>${fault.heading}: </b>`}${fault.message}
      </p>`;
    return html`<tbody key=${number}>
      <tr>
        ${columns.map(cell)}
        <td><${Button} aria-label="Remove ${who}" title="Remove" onClick=${remove}>×<//></td>
      </tr>
      ${
        (own.length > 0 || line.why) &&
        html`<tr class="beside">
          <td id="about-${number}" colspan=${columns.length + 1}>
            ${own.map(said)}${line.why && html`<p class="quiet">${line.why}</p>`}
          </td>
        </tr>`
      }
    </tbody>`;
  };
  return html`${columns.map(({ choices }, place) => html`<datalist id="choices-${place}">${choices.map((choice) => html`<option value=${choice} />`)}</datalist>`)}
    <div class="scroll">
      <table id="lines">
        <thead>
          <tr>
            ${columns.map(({ heading, hint }) => html`<th scope="col" title=${hint}>${heading}</th>`)}
            <th scope="col"><span class="unseen">Remove</span></th>
          </tr>
        </thead>
        ${shown.map(row)}
      </table>
    </div>`;
}

function Settings({ sheet, shown, faults }) {
  const setting = (number) => {
    const { cells, why } = sheet.lines[number];
    const choices = sheet.choices[cells.Setting] ?? [];
    const own = faults.filter((fault) => fault.line === number);
    const column = { heading: "Value", choices, is_strict: choices.length > 0 };
    return html`<div key=${number} class="setting">
      <label for="value-${number}">${cells.Setting}</label>
      <${Input}
        ...${{ sheet, number, column }}
        id="value-${number}"
        isWrong=${own.length > 0}
        hasWords
      />
      <div id="about-${number}">
        ${own.map((fault) => html`<p class="fault">${fault.message}</p>`)}
        <p class="quiet">${cells["What it means"]} ${why}</p>
      </div>
    </div>`;
  };
  return html`<div id="lines">${shown.map(setting)}</div>`;
}

/** What she is typing stays hers until it has been saved, whatever else is drawn meanwhile. */
function Input({ sheet, number, column, label, list, id, isWrong, hasWords }) {
  const [typed, setTyped] = useState(null);
  const { heading, choices, is_strict, hint, holds } = column;
  const line = sheet.lines[number];
  const value = typed ?? line.cells[heading] ?? "";
  const save = async ({ target: { value: text } }) => {
    setTyped(text);
    await change("set", { sheet: sheet.name, line: number, heading, text });
    setTyped((now) => (now === text ? null : now));
  };
  const shared = {
    id,
    value,
    title: hint,
    class: line.guessed.includes(heading) ? "guess" : undefined,
    "aria-label": label,
    "aria-invalid": isWrong ? "true" : undefined,
    "aria-describedby": isWrong || hasWords || line.why ? `about-${number}` : undefined,
    onChange: save,
  };
  if (is_strict) {
    const options = [...new Set(["", ...choices, value])].map(
      (choice) => html`<option value=${choice}>${choice}</option>`,
    );
    return html`<select ...${shared}>
      ${options}
    </select>`;
  }
  const isUnsaved = value !== (line.cells[heading] ?? "");
  return html`<input
    ...${shared}
    list=${choices.length ? list : undefined}
    autocomplete="off"
    placeholder=${isWrong ? { date: "4 Jan", time: "07:30" }[holds] : undefined}
    data-unsaved=${isUnsaved ? "" : undefined}
    onInput=${({ target }) => setTyped(target.value)}
  />`;
}
