// Making the next roster, and publishing one.

import { useState } from "../../vendor/hooks.js";
import { roster } from "../cells.js";
import { ChangeList, CopyButton } from "../change-list.js";
import { solve } from "../jobs.js";
import { change, finish, go, state } from "../state.js";
import { Dialog, Field, Scroll, Select, html } from "../ui.js";
import { counted, monthFrom, period } from "../words.js";

const WEEKS = [1, 2, 3, 4, 5, 6, 8, 12, 13];

export function NewRoster() {
  const { next, is_period, rosters } = state.home;
  const [start, setStart] = useState(next.start);
  const [length, setLength] = useState(next.is_month ? "month" : String(next.days));
  const days = length === "month" && start ? monthFrom(start) : Number(length);
  const lengths = [
    ...new Set([...WEEKS.map((weeks) => 7 * weeks), ...(next.is_month ? [] : [next.days])]),
  ]
    .sort((x, y) => x - y)
    .map((days) => [String(days), days % 7 ? counted(days, "day") : counted(days / 7, "week")]);
  const make = async () => {
    if (start !== next.start && !(await change("start-on", { date: start }))) return;
    const made = await solve("schedule", "Making the roster", { days });
    if (made && (await change("new-roster", { proposal: made.roster, revision: made.revision }))) {
      go({ ward: state.place.ward, roster: made.roster.week_start });
    }
  };
  return html`<${Dialog}
    title=${rosters.length ? "The next roster" : "The first roster"}
    action="Make the roster"
    onSubmit=${make}
  >
    <div class="pair">
      ${
        !rosters.length &&
        html`<${Field} label="First day"
          ><input
            type="date"
            required
            value=${start}
            onInput=${({ target }) => setStart(target.value)}
        /><//>`
      }
      <${Field} label="Length">
        <${Select}
          options=${is_period ? [["month", "A month"], ...lengths] : lengths}
          value=${length}
          onChange=${setLength}
        />
      <//>
    </div>
    <p><b>${start && period(start, days)}</b></p>
    ${
      next.goes_on &&
      html`<p>
        It goes on from the last published roster, with its rest rules${is_period && ", hours owed"}
        and turns at nights and weekends.
      </p>`
    }
  <//>`;
}

export function Publish() {
  const { published, changes, breaches, start, days } = roster();
  const [revision] = useState(state.home.revision);
  return html`<${Dialog}
    title=${published ? "Publish these changes" : "Publish this roster"}
    action="Publish it"
    onSubmit=${() => finish("publish", { revision })}
  >
    <p><b>${period(start, days)}</b></p>
    ${breaches.length > 0 && html`<p class="notice problem">It has ${counted(breaches.length, "broken rule")}.</p>`}
    ${
      published
        ? html`<${Scroll} label="The changes"><${ChangeList} changes=${changes} /><//>
            <p>Tell these nurses. The list then starts afresh, and this one is kept.</p>
            <${CopyButton} changes=${changes} />`
        : html`<p>
            From then on, days that have passed are locked, and every change goes on a list to tell
            the staff.
          </p>`
    }
  <//>`;
}
