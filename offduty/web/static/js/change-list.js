// Changes, nurse by nurse, as she would send them.

import { update } from "./state.js";
import { Button, html } from "./ui.js";

export function ChangeList({ changes, onChoose }) {
  const nurse = ({ nurse, name, changes: own }) => {
    const line = ({ date, text, loses_request }) =>
      onChoose
        ? html`<${Button}
            class="finding ${loses_request ? "loss" : ""}"
            onClick=${() => onChoose({ nurse, date })}
            >${text}<//
          >`
        : html`<p class=${loses_request && "loss"}>${text}</p>`;
    return html`<li>
      <b><bdi>${name}</bdi></b
      >${own.map(line)}
    </li>`;
  };
  return html`<ul class="change-list">
    ${changes.map(nurse)}
  </ul>`;
}

export function CopyButton({ changes }) {
  const text = changes
    .map(({ name, changes: own }) => [name, ...own.map((change) => change.text)].join("\n"))
    .join("\n\n");
  const refused = {
    faults: [
      { message: "The browser would not copy it. Download the roster, which lists the changes." },
    ],
  };
  const copy = () =>
    navigator.clipboard.writeText(text).then(
      () => update({ announcement: "The list is copied." }),
      () => update({ problem: refused }),
    );
  return html`<${Button} onClick=${copy}>Copy the list<//>`;
}
