// The bar at the top: where she is, and what she can do with the whole ward or roster.

import { Downloads } from "./dialogs/files.js";
import { NewRoster, Publish } from "./dialogs/planning.js";
import { Versions } from "./dialogs/versions.js";
import { change, go, openDialog, state } from "./state.js";
import { Button, Select, html } from "./ui.js";
import { shortPeriod } from "./words.js";

export function Header() {
  const { home, place } = state;
  const tab = (name, words) =>
    html`<${Button}
      aria-current=${(place.tab ?? "roster") === name ? "page" : undefined}
      onClick=${() => go({ ...place, tab: name })}
      >${words}<//
    >`;
  const step = (name, words) =>
    html`<${Button} off=${!home[name]} title=${home[name]} onClick=${() => change(name)}
      >${words}<//
    >`;
  return html`<header>
    <${Button} class="logo" aria-label="All wards" title="All wards" onClick=${() => go({})}>
      <img src="/static/icon.svg" alt="" width="26" height="26" />
    <//>
    <h1><bdi>${home?.name ?? "offduty"}</bdi></h1>
    ${
      home &&
      html`<nav aria-label="Parts of the ward" class="tabs">
          ${tab("roster", "Roster")} ${tab("ward", home.faults.length ? "Ward (!)" : "Ward")}
        </nav>
        <div class="actions">
          ${home.roster && html`<${RosterActions} />`} ${step("undo", "Undo")}
          ${step("redo", "Redo")}
          <${Button} onClick=${() => openDialog(Versions)}>Versions<//>
          <span id="saved" class="quiet"
            >${state.saving ? "Saving" : home.is_kept ? "Saved" : "Not kept"}</span
          >
        </div>`
    }
  </header>`;
}

function RosterActions() {
  const { rosters, roster } = state.home;
  const options = rosters.map((own) => [
    own.start,
    `${shortPeriod(own.start, own.days)}, ${own.is_published ? "published" : "draft"}`,
  ]);
  const isDue = !roster.published || roster.changes.length > 0;
  return html`
    <${Select}
      id="rosters"
      aria-label="Which roster"
      options=${options}
      value=${state.place.roster && options.some(([start]) => start === state.place.roster) ? state.place.roster : roster.start}
      onChange=${(start) => go({ ...state.place, roster: start })}
    />
    ${
      isDue &&
      html`<${Button} primary onClick=${() => openDialog(Publish)}
        >${roster.published ? "Publish changes" : "Publish"}<//
      >`
    }
    ${
      rosters.at(-1).is_published &&
      html`<${Button} primary=${!isDue} onClick=${() => openDialog(NewRoster)}>Next roster<//>`
    }
    <${Button} onClick=${() => openDialog(Downloads)}>Download<//>
  `;
}
