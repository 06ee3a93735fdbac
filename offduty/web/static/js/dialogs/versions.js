// Going back to any version of the ward, and erasing them all.

import { get, remove } from "../api.js";
import { finish, go, state, wardPath } from "../state.js";
import { Button, Dialog, Field, Scroll, html, useAnswer } from "../ui.js";
import { moment } from "../words.js";

export function Versions() {
  const versions = useAnswer(() => get(wardPath("/versions")), [state.home.revision])?.versions;
  const version = ({ number, label, saved, is_now }) =>
    html`<li>
      <p><bdi>${label}</bdi><small>${moment(saved)}</small></p>
      ${is_now ? html`<b>Now</b>` : html`<${Button} aria-label="Go back to: ${label}" onClick=${() => finish("restore", { number })}>Go back<//>`}
    </li>`;
  return html`<${Dialog} title="Versions">
    <p>Each is the whole ward and its rosters. Going back loses none of the others.</p>
    ${
      versions &&
      html`<${Scroll} label="Versions"
        ><ul class="people">
          ${versions.map(version)}
        </ul><//
      >`
    }
  <//>`;
}

export function Erase() {
  const erase = async () => {
    await remove(wardPath(), { revision: state.home.revision });
    await go({});
  };
  return html`<${Dialog}
    title="Erase this ward for good?"
    action="Erase it"
    danger
    onSubmit=${erase}
  >
    <p>Its staff, its rosters and every version of them go. This cannot be undone.</p>
    <${Field} label="Type “erase” to confirm"
      ><input required pattern="[Ee][Rr][Aa][Ss][Ee]" autocomplete="off"
    /><//>
  <//>`;
}
