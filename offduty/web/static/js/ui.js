// The parts that every screen is made of. Preact only ever makes text of a string.

import { useEffect, useLayoutEffect, useRef, useState } from "../vendor/hooks.js";
import htm from "../vendor/htm.js";
import { h } from "../vendor/preact.js";
import { attempt, closeDialog, state, update } from "./state.js";

const build = htm.bind(h);
const templates = new WeakMap();

/** As in HTML, a line break between words is a space. htm alone would drop it beside a value. */
export function html(strings, ...values) {
  if (!templates.has(strings)) templates.set(strings, strings.map(spaced));
  return build(templates.get(strings), ...values);
}

const spaced = (text) => text.replace(/(?<![>\s])\s*\n\s*(?![<\s])/g, " ");

/** Unlike `disabled`, being `off` leaves the keyboard's focus where it is. */
export function Button({ off, onClick, primary, children, ...others }) {
  return html`<button
    type="button"
    class=${primary && "primary"}
    ...${others}
    aria-disabled=${off ? "true" : undefined}
    onClick=${(event) => off || onClick(event)}
  >
    ${children}
  </button>`;
}

export function Problem() {
  const { problem } = state;
  if (!problem) return null;
  const line = ({ place, message }) => html`<li>${place && html`<b>${place}: </b>`}${message}</li>`;
  return html`<div id="problem" class="notice problem" role="alert">
    <div class="faults" tabindex="0">
      ${problem.source && html`<b>${problem.source}</b>`}
      <ul>
        ${problem.faults.map(line)}
      </ul>
    </div>
    <${Button} onClick=${() => update({ problem: null })}>Dismiss<//>
  </div>`;
}

/** With an `action`, it is a form whose `onSubmit` is given its fields. */
export function Dialog({ title, action, onSubmit, wide, danger, children }) {
  const ref = useRef();
  const [isBusy, setBusy] = useState(false);
  useLayoutEffect(() => {
    const dialog = ref.current;
    dialog.showModal();
    return () => dialog.close();
  }, []);
  const submit = async (event) => {
    event.preventDefault();
    if (isBusy) return;
    setBusy(true);
    await attempt(() => onSubmit(Object.fromEntries(new FormData(event.target))));
    setBusy(false);
  };
  return html`<dialog
    ref=${ref}
    class=${wide && "wide"}
    aria-labelledby="dialog-title"
    onCancel=${closeDialog}
  >
    <form onSubmit=${submit} aria-busy=${isBusy}>
      <h2 id="dialog-title">${title}</h2>
      <${Problem} />
      ${children}
      <div class="actions">
        <${Button} onClick=${closeDialog}>${action ? "Cancel" : "Close"}<//>
        ${action && html`<button class=${danger ? "danger" : "primary"}>${action}</button>`}
      </div>
    </form>
  </dialog>`;
}

export const Field = ({ label, children }) =>
  html`<label class="field">${label}${children}</label>`;

/** `options` are [value, words]. Without an `onChange`, `value` is only the first choice. */
export function Select({ options, value, onChange, ...others }) {
  const [own, setOwn] = useState(value);
  const choose = ({ target }) => (onChange ?? setOwn)(target.value);
  return html`<select ...${others} value=${onChange ? value : own} onChange=${choose}>
    ${options.map(([value, words]) => html`<option value=${value}>${words}</option>`)}
  </select>`;
}

/** A part that scrolls, which the keyboard must be able to reach. */
export const Scroll = ({ label, children }) =>
  html`<div class="scroll" tabindex="0" role="group" aria-label=${label}>${children}</div>`;

/** What `ask` gives, or undefined until it has. It is asked again when `inputs` change. */
export function useAnswer(ask, inputs, delay = 0) {
  const [found, setFound] = useState();
  useEffect(() => {
    let isWanted = true;
    const timer = setTimeout(async () => {
      const answer = await ask().catch((problem) => isWanted && !delay && update({ problem }));
      if (isWanted) setFound({ answer, inputs });
    }, delay);
    return () => {
      isWanted = false;
      clearTimeout(timer);
    };
  }, inputs);
  return found?.inputs.every((input, index) => input === inputs[index]) ? found.answer : undefined;
}
