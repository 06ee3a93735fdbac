// What a solve or a repair would change, shown before anything does.

import { useState } from "../../vendor/hooks.js";
import { ChangeList } from "../change-list.js";
import { solve } from "../jobs.js";
import { finish, openDialog } from "../state.js";
import { Dialog, Scroll, html } from "../ui.js";
import { capital, counted } from "../words.js";

const KINDS = {
  bank: "Bank staff alone",
  extra: "Extra shifts, within their hours",
  swap: "A swap",
  chain: "A longer chain",
  "fewest bank": "The fewest bank hours",
};

export async function propose(task, label, fields) {
  const result = await solve(task, "Working out what would change", fields);
  if (result) openDialog(Proposals, { ...result, label });
}

function totals({ cells, nurses, bank_shifts, bank_hours, requests_lost }) {
  const moved = cells
    ? `${counted(cells, "change")} for ${counted(nurses, "nurse")}`
    : "nobody moves";
  const more = `${Math.abs(bank_shifts)} ${bank_shifts < 0 ? "fewer" : "more"}`;
  const hours = `${bank_hours > 0 ? "+" : ""}${counted(bank_hours, "hour")}`;
  const bank =
    bank_shifts || bank_hours ? `bank shifts: ${more} (${hours})` : "no more bank shifts";
  return capital(
    `${moved}, ${bank}, ${requests_lost ? counted(requests_lost, "request") : "no request"} lost.`,
  );
}

function Proposals({ proposals, revision, label }) {
  const [chosen, choose] = useState(proposals.find((own) => own.is_default) ?? proposals[0]);
  if (!chosen.changes.length)
    return html`<${Dialog} title=${label}><p>Nothing would change.</p><//>`;
  const option = (own) =>
    html`<label class="option">
      <input
        type="radio"
        name="option"
        checked=${own === chosen}
        autofocus=${own === chosen}
        onChange=${() => choose(own)}
      />
      <span
        ><b
          >${own.cells || own.bank_shifts ? KINDS[own.kind] : "Nothing more is needed"}${own.is_default && proposals.length > 1 && " (suggested)"}</b
        ><small>${totals(own)}</small></span
      >
    </label>`;
  const take = () => finish("take", { proposal: chosen.roster, label, revision });
  return html`<${Dialog}
    title="${label}: what would change"
    action="Make these changes"
    onSubmit=${take}
  >
    ${
      chosen.kind
        ? html`<fieldset>
            <legend>Cover her shifts by</legend>
            ${proposals.map(option)}
          </fieldset>`
        : html`<p><b>${totals(chosen)}</b> Pinned cells stay as they are.</p>`
    }
    <${Scroll} label="The changes"><${ChangeList} changes=${chosen.changes} /><//>
  <//>`;
}
