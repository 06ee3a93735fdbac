// The lists beside the grid. Each entry leads to its cell.

import { useState } from "../vendor/hooks.js";
import { get } from "./api.js";
import { codeOf, corners, goTo, isLocked, keyOf, layout, roster, rowOf } from "./cells.js";
import { ChangeList, CopyButton } from "./change-list.js";
import { Accept, Candidates } from "./dialogs/changing.js";
import { Fairness } from "./dialogs/fairness.js";
import { OpenRoster } from "./dialogs/files.js";
import { propose } from "./dialogs/proposals.js";
import { solve } from "./jobs.js";
import { change, openDialog, state, wardPath } from "./state.js";
import { Button, html, useAnswer } from "./ui.js";
import { counted, dateName, dayName } from "./words.js";

const MOST_LISTED = 100;
const REASONS_AFTER_MS = 700; // they wait for a pause, so as not to hold up her next edit

export function Findings() {
  const {
    breaches,
    accepted,
    changes,
    earlier_changes,
    warnings,
    notes,
    published,
    verdict,
    start,
  } = roster();
  const isOver = isLocked(layout().dates.at(-1));
  const changed = changes.reduce((sum, own) => sum + own.changes.length, 0);
  const kept = ({ number, message, reason }) =>
    html`<p>${message} <small>Reason: ${reason}</small></p>
      <div class="actions">
        <${Button} onClick=${() => change("withdraw", { number })}>Withdraw<//>
      </div>`;
  const sent = ({ on, changes }) =>
    html`<p><b>Published on ${dateName(on)}</b></p>
      <${ChangeList} changes=${changes} />`;
  return html`<section id="findings" aria-label="About this roster">
    <div id="status" class="card" data-state=${breaches.length ? "bad" : "good"}>
      <h2>${breaches.length ? counted(breaches.length, "broken rule") : "No rule is broken"}</h2>
      <p>
        ${published ? `Published on ${dateName(published)}.` : "A draft, until you publish it."}
        ${verdict}
      </p>
      ${warnings.map((warning) => html`<p><b>${warning}</b></p>`)}
      <div class="actions">
        ${breaches.length > 0 && !isOver && html`<${Button} primary onClick=${() => propose("mend", "Mend")}>Mend<//>`}
        ${!isLocked(start) && html`<${Button} onClick=${() => propose("solve-again", "Solve again")}>Solve again<//>`}
        <${Button} onClick=${() => openDialog(Fairness)}
          >${state.home.is_period ? "Hours and fairness" : "Fairness"}<//
        >
      </div>
    </div>
    <${Section} id="breaches" title=${breaches.length && "Broken rules"} open
      >${list(breaches, breach)}<//
    >
    <${Section} id="changes" title=${changed && `Changes to tell: ${changed}`} open>
      <${ChangeList} changes=${changes} onChoose=${goTo} />
      <div class="actions"><${CopyButton} changes=${changes} /></div>
    <//>
    <${Bank} />
    <${Posts} />
    <${Requests} key=${state.home.revision} />
    <${Quality} />
    <${Section} id="accepted" title=${accepted.length && `Accepted: ${accepted.length}`}
      >${list(accepted, kept)}<//
    >
    <${Section} id="earlier" title=${earlier_changes.length && "Changes published earlier"}>
      ${list(earlier_changes.toReversed(), sent)}
    <//>
    <${Section} id="notes" title=${notes.length && `Notes: ${notes.length}`}
      >${list(notes, (note) => html`<p>${note}</p>`)}<//
    >
    <div class="actions">
      <${Button} onClick=${() => openDialog(OpenRoster)}>Open a roster<//>
      ${!published && html`<${Button} onClick=${() => change("discard")}>Discard this draft<//>`}
    </div>
  </section>`;
}

/** Without a title, it is not shown. */
function Section({ id, title, open = false, children }) {
  const [isOpen, setOpen] = useState(open);
  if (!title) return null;
  return html`<details
    id=${id}
    class="card"
    open=${isOpen}
    onToggle=${({ target }) => setOpen(target.open)}
  >
    <summary>${title}</summary>
    ${children}
  </details>`;
}

const link = (cell, ...content) =>
  html`<${Button} class="finding" onClick=${() => goTo(cell)}>${content}<//>`;

function list(items, draw) {
  const more = items.length - MOST_LISTED;
  return html`<ul>
    ${items.slice(0, MOST_LISTED).map((item, number) => html`<li>${draw(item, number)}</li>`)}
    ${more > 0 && html`<li><p>…and ${more} more.</p></li>`}
  </ul>`;
}

function breach(own, number) {
  const fill = () => openDialog(Candidates, { gap: { date: own.date, code: own.code } });
  return html`${link(own, own.message)}
    <div class="actions">
      ${own.code && !isLocked(own.date) && html`<${Button} onClick=${fill}>Fill it<//>`}
      <${Button} onClick=${() => openDialog(Accept, { breach: own, number })}>Accept<//>
    </div>`;
}

function Bank() {
  const { bookings, bank_hours, start } = roster();
  const ask = async () => (bookings.length ? get(wardPath("/bank-reasons")) : undefined);
  const answer = useAnswer(ask, [state.home.revision, start], REASONS_AFTER_MS);
  const reasons = new Map(answer?.reasons?.map((reason) => [keyOf(reason), reason.message]));
  const booking = (own) =>
    link(
      own,
      html`<b>${dayName(own.date)}, ${own.shift}: ${own.role}</b>`,
      html`<small>${reasons.get(keyOf(own))}</small>`,
    );
  const hours = bank_hours ? ` (${counted(bank_hours, "hour")})` : "";
  return html`<${Section} id="bank" title="Bank shifts: ${bookings.length || "none"}${hours}" open>
    ${bookings.length > 0 && list(bookings, booking)}
  <//>`;
}

/** Those of the date on which the cursor is. */
function Posts() {
  const { posts } = roster();
  if (!posts) return null;
  const date = layout().dates[corners()[0].day];
  const holder = (own) =>
    link(own, html`<b>${own.post}, ${codeOf(own.shift).name}:</b> <bdi>${rowOf(own.nurse).name}</bdi>`);
  const held = posts.filter((own) => own.date === date);
  return html`<${Section} id="posts" title="Posts on ${dayName(date)}" open>
    ${held.length ? list(held, holder) : html`<p>Nobody holds one.</p>`}
  <//>`;
}

function Quality() {
  const ask = () => get(wardPath("/quality"));
  const answer = useAnswer(ask, [state.home.revision, roster().start], REASONS_AFTER_MS);
  const line = ({ topic, words }) => html`<p><b>${topic}:</b> ${words}</p>`;
  return html`<${Section} id="quality" title="Quality" open>
    ${answer?.lines && list(answer.lines, line)}
    <p><small>${answer?.caption}</small></p>
  <//>`;
}

function Requests() {
  const { requests, unmet } = roster();
  const [reasons, setReasons] = useState();
  const ask = async () => setReasons((await solve("explain", "Trying each request"))?.reasons);
  const wish = (own) => {
    const isSame = (other) => keyOf(other) === keyOf(own) && `${other.codes}` === `${own.codes}`;
    const reason = reasons?.find(isSame);
    return link(own, own.message, reason && html`<small>${reason.message}</small>`);
  };
  return html`<${Section}
    id="requests"
    title=${requests && `Requests met: ${requests - unmet.length} of ${requests}`}
    open
  >
    ${unmet.length > 0 && list(unmet, wish)}
    ${
      !reasons &&
      unmet.some((own) => own.strong) &&
      html`<div class="actions"><${Button} onClick=${ask}>Why are strong requests unmet?<//></div>`
    }
  <//>`;
}
