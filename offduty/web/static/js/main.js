// Draws the screen that the tab's state calls for.

import { render } from "../vendor/preact.js";
import { Header } from "./header.js";
import { Job } from "./jobs.js";
import "./print.js";
import { RosterScreen } from "./roster.js";
import { WardScreen } from "./sheets.js";
import { StartScreen } from "./start.js";
import { change, onUpdate, start, state } from "./state.js";
import { Problem, html } from "./ui.js";

function screenOf({ place, home, wards }) {
  if (!place.ward) return wards && StartScreen;
  if (place.tab === "ward") return home?.sheets && WardScreen;
  return home && !home.sheets && RosterScreen;
}

function App() {
  const { dialog } = state;
  const Screen = screenOf(state);
  return html`
    <${Header} />
    <main aria-busy=${state.saving > 0 || !(Screen || state.problem)}>
      ${!dialog && html`<${Problem} />`} ${Screen && html`<${Screen} />`}
      <${Job} />
      <p class="unseen" role="status">${state.announcement}</p>
    </main>
    ${dialog && html`<${dialog.component} ...${dialog.props} />`}
  `;
}

let shown;

onUpdate(() => {
  document.title = state.home ? `${state.home.name} – offduty` : "offduty";
  const hadFocus = document.activeElement !== document.body;
  render(html`<${App} />`, document.getElementById("app"));
  // The keyboard must never be left on something that has gone.
  const screen = screenOf(state);
  if (
    screen &&
    document.activeElement === document.body &&
    (hadFocus || (shown && screen !== shown))
  ) {
    document.querySelector("[data-first]")?.focus({ preventScroll: true });
  }
  shown = screen ?? shown;
});

addEventListener("keydown", (event) => {
  const isInText = event.target.matches?.("[data-unsaved], dialog *");
  if (!(event.ctrlKey || event.metaKey) || !state.home || isInText) return;
  const name = { z: event.shiftKey ? "redo" : "undo", y: "redo" }[event.key.toLowerCase()];
  if (!name) return;
  event.preventDefault();
  if (state.home[name] || state.saving) change(name);
});

start();
