// The roster's screen: the grid or a phone's views of it, what she can do to a cell, and the lists.

import {
  codeAt,
  colours,
  cursor,
  describe,
  isLocked,
  keyOf,
  layout,
  roster,
  rowOf,
  selected,
  setCode,
} from "./cells.js";
import { Candidates, NameBank, Sickness, Swap } from "./dialogs/changing.js";
import { OpenRoster } from "./dialogs/files.js";
import { NewRoster } from "./dialogs/planning.js";
import { Findings } from "./findings.js";
import { Grid } from "./grid.js";
import { Phone } from "./phone.js";
import { change, go, openDialog, state, update } from "./state.js";
import { Button, html } from "./ui.js";
import { counted, dayName } from "./words.js";

const narrow = matchMedia("(max-width: 44rem)");
narrow.addEventListener("change", () => update({}));

const toWard = () => go({ ...state.place, tab: "ward", sheet: state.home.faults[0]?.sheet });

export function RosterScreen() {
  const { faults } = state.home;
  const unsound =
    faults.length > 0 &&
    html`<div class="notice problem">
      <p>
        The ward has ${counted(faults.length, "thing")} to correct. Until then, rosters go by it as
        it last was.
      </p>
      <${Button} onClick=${toWard}>Correct the ward<//>
    </div>`;
  if (!roster()) return html`${unsound}<${NoRoster} />`;
  const hasRows = roster().rows.length > 0;
  return html`${unsound}
    <div id="work">
      <section id="board" aria-label="Roster">
        ${hasRows && (narrow.matches ? html`<${Phone} /><${Tools} />` : html`<${Tools} /><${Grid} /><${Key} />`)}
      </section>
      <${Findings} />
    </div>`;
}

function NoRoster() {
  const { has_staff, notes } = state.home;
  return html`<div class="page">
    <h2 tabindex="-1" data-first>There is no roster yet</h2>
    <p>
      ${has_staff ? "Add any leave and requests under Ward, and then make the first." : "First add your staff, under Ward."}
    </p>
    <div class="actions">
      <${Button} primary onClick=${has_staff ? () => openDialog(NewRoster) : toWard}
        >${has_staff ? "Make a roster" : "Add your staff"}<//
      >
      <${Button} onClick=${() => openDialog(OpenRoster)}>Open a roster that you have<//>
    </div>
    ${notes.map((note) => html`<p class="quiet">${note}</p>`)}
  </div>`;
}

function Tools() {
  const [cells, at] = [selected(), cursor()];
  const off = cells.some(({ date }) => isLocked(date));
  const isPinned = (cell) =>
    layout()
      .marks.get(keyOf(cell))
      ?.some(([kind]) => kind === "pinned");
  const areAllPinned = cells.every(isPinned);
  const { bank, name } = rowOf(at.nurse);
  const code = ({ code, meaning }) =>
    html`<${Button}
      class="code"
      style=${colours(code)}
      off=${off}
      title=${meaning}
      onClick=${() => setCode(code)}
    >
      ${code === "-" ? "Off" : code}<span class="unseen">: ${meaning}</span>
    <//>`;
  const opens = (dialog, words) =>
    html`<${Button} off=${off} onClick=${() => openDialog(dialog)}>${words}<//>`;
  return html`<div class="tools">
    <div class="actions" role="group" aria-label="Change the selected cells">
      ${roster()
        .codes.filter((own) => !own.is_sick)
        .map(code)}
      ${opens(Sickness, "Off sick")} ${opens(Swap, "Swap")}
      ${opens(Candidates, "Who could take it?")}
      ${
        bank
          ? opens(NameBank, "Name her")
          : html`<${Button}
              off=${off}
              title="Solve again, Mend and sickness leave a pinned cell alone"
              onClick=${() => change("pin", { cells, is_on: !areAllPinned })}
              >${areAllPinned ? "Unpin" : "Pin"}<//
            >`
      }
    </div>
    <p id="cell-text">
      ${
        cells.length > 1
          ? `${counted(cells.length, "cell")} selected.`
          : html`<b><bdi>${name}</bdi>, ${dayName(at.date)}: </b>${describe(at, codeAt(at))}`
      }
      ${off && " It has passed, and is locked."}
    </p>
  </div>`;
}

const Key = () =>
  html`<p class="key">
    <span id="keys"
      >Type a code and press Enter. Arrows move, with Shift they select, and Delete gives the day
      off.</span
    >
    <span><i class="broken"></i> breaks a rule</span>
    <span><i class="changed"></i> changed</span>
    <span><i class="pinned"></i> pinned</span>
    ${roster().posts && html`<span class="post">holds a post</span>`}
    <span>* request not met</span>
  </p>`;
