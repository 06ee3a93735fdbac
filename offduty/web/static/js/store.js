// All that a tab knows. It lives in sessionStorage, which is the tab's own and outlasts a reload.
//
// A step is never altered, so undo only swaps one for another. It has:
//   label    what she did to reach it        roster   or none while she is choosing the weeks
//   pins     cell keys                       changes  by cell key: { before, byHand }
//   verdict  of a solve around pins          reasons  for unmet requests, once she has asked
//   earlier  { name, roster, remarks } to go on from

const MOST_STEPS = 200;
const FIRST_STEP = { label: "", roster: null, pins: [], changes: {} };
const EMPTY = { ward: null, step: FIRST_STEP, past: [], future: [], job: null };

// `issued` has the rosters whose calendars the staff may have. Undo does not take those back.
export const state = { ...EMPTY, issued: [], ...recall("ward"), ...recall("work"), saved: true };

const listeners = [];
export const subscribe = (listener) => listeners.push(listener);

export function update(changes) {
  const wardIsUnsaved = "ward" in changes || !state.saved;
  Object.assign(state, changes);
  state.saved = remember(wardIsUnsaved);
  for (const listener of listeners) listener();
}

/** Nothing done with another ward can be undone. */
export function openWard(ward, step) {
  update({ ...EMPTY, ward, step: { ...FIRST_STEP, ...step }, issued: ward ? state.issued : [] });
}

/** Take a step that can be undone. It ends any job, in the same write to storage. */
export function commit(step) {
  const past = [...state.past, state.step].slice(-MOST_STEPS);
  update({ step: { ...FIRST_STEP, ...step }, past, future: [], job: null });
}

export function undo() {
  const { step, past, future } = state;
  update({ step: past.at(-1), past: past.slice(0, -1), future: [...future, step] });
}

export function redo() {
  const { step, past, future } = state;
  update({ step: future.at(-1), past: [...past, step], future: future.slice(0, -1) });
}

function recall(name) {
  try {
    return JSON.parse(sessionStorage.getItem(`offduty-2-${name}`));
  } catch {
    return null; // storage is switched off
  }
}

/** Where room is short, the oldest steps give way to the roster as it is now. */
function remember(withWard) {
  const { ward, step, job, issued } = state;
  if (withWard && !(write("work", null) && write("ward", null) && write("ward", { ward }))) {
    return false;
  }
  const cells = (step.roster?.rows.length ?? 0) * (step.roster?.days ?? 0);
  for (let steps = Math.ceil(250_000 / (cells + 1)); ; steps >>= 1) {
    const latest = (list) => (steps ? list.slice(-steps) : []);
    const [past, future] = [latest(state.past), latest(state.future)];
    if (write("work", { step, job, issued, past, future })) return true;
    if (!steps) return false;
  }
}

function write(name, value) {
  try {
    sessionStorage.setItem(`offduty-2-${name}`, JSON.stringify(value));
    return true;
  } catch {
    return false;
  }
}
