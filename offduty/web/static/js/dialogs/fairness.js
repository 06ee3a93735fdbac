// Each nurse's hours, and her share of nights, weekends and requests.

import { get } from "../api.js";
import { rowOf } from "../cells.js";
import { state, wardPath } from "../state.js";
import { Dialog, Scroll, html, useAnswer } from "../ui.js";

const percent = (part) => (part === null ? "" : ` (${Math.round(100 * part)}%)`);
const hours = (name) => (share) => rowOf(share.nurse).hours[name] ?? "–";

const HOURS = {
  "Hours due": hours("due"),
  "Hours worked": hours("worked"),
  "Hours owed": hours("owed"),
};
const SHARES = {
  Shifts: (share) => share.shifts,
  Nights: (share) => share.nights + percent(share.night_share),
  "Weekend shifts": (share) => share.weekend_shifts + percent(share.weekend_share),
  "Weekends off": (share) => `${share.weekends_off} of ${share.weeks}`,
  "Requests met": (share) => (share.requests ? `${share.requests_met} of ${share.requests}` : "–"),
};

export function Fairness() {
  const { is_period, revision } = state.home;
  const shares = useAnswer(() => get(wardPath("/fairness")), [revision])?.shares;
  const columns = {
    Contract: (share) => rowOf(share.nurse).contract,
    ...(is_period && HOURS),
    ...SHARES,
  };
  const line = (share) =>
    html`<tr>
      <th scope="row"><bdi>${rowOf(share.nurse).name}</bdi></th>
      ${Object.values(columns).map((figure) => html`<td>${figure(share)}</td>`)}
    </tr>`;
  return html`<${Dialog} title=${is_period ? "Hours and fairness" : "Fairness"} wide>
    <p class="quiet">
      ${
        is_period
          ? "Hours owed carry forward to the next roster. Below 0, the ward owes her. Shares are parts of her shifts."
          : "Nights are set against the most that her contract allows. An even spread puts 29% of shifts at weekends."
      }
    </p>
    ${
      shares &&
      html`<${Scroll} label="Each nurse’s share">
        <table id="fairness">
          <thead>
            <tr>
              ${["Nurse", ...Object.keys(columns)].map((heading) => html`<th scope="col">${heading}</th>`)}
            </tr>
          </thead>
          <tbody>
            ${shares.map(line)}
          </tbody>
        </table>
      <//>`
    }
  <//>`;
}
