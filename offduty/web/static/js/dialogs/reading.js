// How her own sheet is read. Each answer has it read again, so all that rests on one follows it.

import { useEffect, useRef, useState } from "../../vendor/hooks.js";
import { post } from "../api.js";
import { SheetPicture, USES, address } from "../sheet-picture.js";
import { attempt, update } from "../state.js";
import { Button, Dialog, Field, Select, html } from "../ui.js";
import { counted, period } from "../words.js";

const KINDS = [
  ["shift", "A shift"],
  ["off", "A day off"],
  ["annual", "Leave"],
  ["study", "A study day"],
  ["sick", "Sickness"],
];
const LAYOUTS = [
  ["grid", "A line for each person"],
  ["names", "Names in the cells"],
  ["list", "One shift a row"],
];

const listed = (meanings) => Object.entries(meanings).map(([code, meaning]) => ({ code, meaning }));

/** The answer that one of the form's codes has, or undefined while a shift lacks its times. */
function meaningOf({ kind, times }) {
  if (kind !== "shift") return kind;
  return times[0] && times[1] ? times.join("-") : undefined;
}

function CodeLine({ found, own, onChange }) {
  const { code, cells, evidence, is_asked } = found;
  const { kind, times } = own ?? found;
  const time = (edge, word) =>
    html`<input
      aria-label="${code} ${word}"
      placeholder=${edge ? "End" : "Start"}
      autocomplete="off"
      required
      defaultValue=${times[edge]}
      onChange=${({ target }) =>
        onChange({ kind, times: [0, 1].map((at) => (at === edge ? target.value.trim() : times[at])) })}
    />`;
  return html`<li class=${is_asked && "asked"}>
    <p>
      <b><bdi>${code}</bdi></b>
      <small>${counted(cells, "cell")}${evidence && !is_asked ? `, ${evidence}` : ""}</small>
    </p>
    <${Select}
      aria-label="${code} is"
      options=${KINDS}
      value=${kind}
      onChange=${(chosen) => onChange({ kind: chosen, times })}
    />
    ${kind === "shift" && [time(0, "starts"), time(1, "ends")]}
  </li>`;
}

function Summary({ report, draft }) {
  if (!report?.first) return html`<b>No roster has been found yet.</b>`;
  const people = counted(draft?.nurses ?? report.staff.length, "nurse");
  const [least, most] = draft?.hours ?? [];
  return html`<b>${people}, from ${period(report.first, report.days)}.</b>
    ${draft && ` They work ${least === most ? least : `${least} to ${most}`} hours a week.`}
    ${draft?.left_out.length > 0 && ` Not your own staff: ${draft.left_out.join(", ")}.`}`;
}

/** `route` reads the `file`, and has given `view` with no answers. `finish` gets all her answers. */
export function SheetReading({ route, file, view: first, action, finish }) {
  const [reading, setReading] = useState({});
  const [codes, setCodes] = useState({}); // a kind and times, for each that she has touched
  const [view, setView] = useState(first);
  const [selection, setSelection] = useState(null);
  const latest = useRef(0);
  const meanings = Object.fromEntries(
    Object.entries(codes).flatMap(([code, own]) => (meaningOf(own) ? [[code, meaningOf(own)]] : [])),
  );
  useEffect(() => {
    if (!latest.current++) return;
    const asked = latest.current;
    attempt(async () => {
      const next = await post(route, { file, reading, codes: listed(meanings) });
      update({ problem: null });
      // A slip in one answer leaves the rest of the form as it was.
      if (asked === latest.current) setView((old) => ({ codes: old.codes, ...next }));
    });
  }, [reading, JSON.stringify(meanings)]);

  const { report, rows, faults = [] } = view;
  const questions = report?.questions.filter(({ about }) => about !== "code") ?? [];
  const answer = (given) => {
    setSelection(null);
    setReading((old) => ({ ...old, ...given }));
  };
  const point = (name) => answer({ [name]: address(rows, selection), ...ownSheet() });
  const ownSheet = () => (report?.blocks.length || view.sheets.length < 2 ? {} : { sheet: view.shown });
  const typed = (label, name, type = "text") =>
    html`<${Field} label=${label}
      ><input
        type=${type}
        key=${reading[name] ?? report?.[name]}
        defaultValue=${reading[name] ?? report?.[name] ?? ""}
        autocomplete="off"
        onBlur=${({ target }) => target.value !== target.defaultValue && answer({ [name]: target.value })}
    /><//>`;
  const question = ({ place, question: words, likeliest }) =>
    html`<li class="notice">
      <p>${place && html`<b>${place}: </b>`}${words}</p>
      <${Button} primary onClick=${() => answer(likeliest)}>Yes<//>
    </li>`;
  const submit = () => {
    if (questions.length) return document.querySelector("#questions button").focus();
    // Where she has left the likeliest meaning standing, that is her answer.
    const standing = view.codes?.filter((one) => one.is_asked && one.kind !== "shift") ?? [];
    const agreed = Object.fromEntries(standing.map(({ code, kind }) => [code, kind]));
    return finish({ file, reading, codes: listed({ ...agreed, ...meanings }) });
  };

  return html`<${Dialog} wide title="Your roster" action=${action} onSubmit=${submit}>
    <p id="understood" aria-live="polite"><${Summary} ...${view} /></p>
    <ul id="questions">
      ${faults.map(({ place, message }) => html`<li class="notice problem">${place} ${message}</li>`)}
      ${questions.map(question)}
    </ul>
    <div id="reading">
      <section aria-label="The sheet">
        <div class="actions">
          <span>To correct it, select cells and say what they are:</span>
          <${Button} off=${!selection} onClick=${() => point("names")}>These are the names<//>
          <${Button} off=${!selection} onClick=${() => point("cells")}>These are the shifts<//>
        </div>
        <${SheetPicture} rows=${rows} selection=${selection} onSelect=${setSelection} />
        <ul class="tints">
          ${Object.entries(USES).map(([use, words]) => html`<li class="as-${use}">${words}</li>`)}
        </ul>
        ${view.is_cut && html`<p class="quiet">Only its start is shown. All of it is read.</p>`}
      </section>
      <section aria-label="How it is read">
        ${
          view.codes?.length > 0 &&
          !questions.length &&
          html`<h3>What its codes mean</h3>
            <ul id="meanings">
              ${view.codes.map(
                (found) =>
                  html`<${CodeLine}
                    key=${found.code}
                    found=${found}
                    own=${codes[found.code]}
                    onChange=${(own) => setCodes((old) => ({ ...old, [found.code]: own }))}
                  />`,
              )}
            </ul>`
        }
        <h3>Where it is</h3>
        <div class="pair">
          ${
            view.sheets.length > 1 &&
            html`<${Field} label="Sheet"
              ><${Select}
                options=${[["", "All that follow on"], ...view.sheets.map((name) => [name, name])]}
                value=${reading.sheet ?? ""}
                onChange=${(sheet) => (setSelection(null), setReading({ sheet }))}
            /><//>`
          }
          ${typed("Names", "names")} ${typed("Shifts", "cells")}
          ${typed("First date", "first", "date")}
          ${(report?.days > 42 || reading.month) && typed("Only this month", "month", "month")}
        </div>
        <${Field} label="It has"
          ><${Select}
            options=${LAYOUTS}
            value=${reading.layout ?? report?.layout ?? "grid"}
            onChange=${(layout) => answer({ layout })}
        /><//>
        ${report?.notes.map((note) => html`<p class="quiet">${note}</p>`)}
        ${
          Object.values(reading).some(Boolean) &&
          html`<${Button} onClick=${() => setReading({})}>Forget these answers<//>`
        }
      </section>
    </div>
  <//>`;
}
