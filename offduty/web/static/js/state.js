// What this tab shows. The ward itself lives in offduty's store, and every change goes there first.

import { get, keepKey, post } from "./api.js";

const PLACE = ["ward", "tab", "roster", "sheet"];

export const state = {
  place: {}, // as in the address: the ward's id, its tab, and the roster's start or the sheet's name
  wards: null, // the list of them, on the first screen
  home: null, // the open ward, as offduty last gave it
  dialog: null, // a component, and its props
  problem: null,
  job: null,
  selection: null,
  typed: "", // into the grid, and not yet entered
  saving: 0,
  announcement: "",
};

let draw = () => {};
export const onUpdate = (listener) => (draw = listener);

export function update(changes) {
  Object.assign(state, changes);
  draw();
}

export const openDialog = (component, props = {}) =>
  update({ dialog: { component, props }, problem: null });
export const closeDialog = () => update({ dialog: null, problem: null });

/** The address of one of the open ward's routes, about the roster on show. */
export function wardPath(route = "") {
  const start = state.home?.roster?.start ?? state.place.roster;
  return `wards/${state.place.ward}${route}${start ? `?roster=${start}` : ""}`;
}

function viewPath() {
  const { ward, tab, roster } = state.place;
  return `wards/${ward}?${tab === "ward" ? "sheets" : `roster=${roster ?? ""}`}`;
}

// One request at a time, so that each change is made to the ward as the one before left it.
let queue = Promise.resolve();
const inTurn = (step) => (queue = queue.then(step, step));
let conflicts = 0;

/** Runs an action, and shows its refusal. It gives undefined after one. */
export async function attempt(action) {
  try {
    return await action();
  } catch (problem) {
    if (!problem.faults) throw problem;
    update({ problem });
  }
}

async function load() {
  try {
    if (!state.place.ward) return update({ wards: await get("wards"), home: null });
    const path = viewPath();
    const home = await get(path);
    if (path === viewPath()) update({ home });
  } catch (problem) {
    if (problem.status === 404) Object.assign(state, { place: {}, wards: await get("wards") });
    update({ problem, ...(problem.status === 404 && { home: null, dialog: null }) });
  }
}

export function go(place) {
  const changed = place.ward !== state.place.ward;
  const named = PLACE.filter((name) => place[name]).map((name) => [name, place[name]]);
  history.replaceState(null, "", `#${new URLSearchParams(named)}`);
  update({ place, problem: null, dialog: null, ...(changed && { home: null, selection: null }) });
  return inTurn(load);
}

/** Saves one change. True once it is on the disk. `revision` is for one that was worked out earlier. */
export function change(name, fields = {}) {
  const [seen, { ward }, roster] = [conflicts, state.place, state.home?.roster?.start];
  update({ saving: state.saving + 1, problem: null });
  return inTurn(async () => {
    try {
      if (seen !== conflicts || ward !== state.place.ward) return false;
      const { revision } = state.home;
      const home = await post(viewPath(), { change: name, revision, roster, ...fields });
      // It is drawn below, once.
      if (ward === state.place.ward) Object.assign(state, { home, announcement: said(name, home) });
      return true;
    } catch (problem) {
      if (problem.status === 409) {
        conflicts += 1;
        await load();
      }
      update({ problem });
      return false;
    } finally {
      update({ saving: state.saving - 1 });
    }
  });
}

/** The same from a dialog, which then closes. */
export const finish = async (name, fields) => (await change(name, fields)) && closeDialog();

function said(name, { undo, redo, roster, faults }) {
  const done = name === "undo" ? `Undone: ${redo}.` : `Saved: ${undo}.`;
  const [wrong] = roster ? roster.breaches : faults;
  return `${done} ${wrong?.message ?? ""}`;
}

export async function start() {
  const given = Object.fromEntries(new URLSearchParams(location.hash.slice(1)));
  if (given.key) keepKey(given.key);
  if (given.ticket) await post("key", given).then(({ key }) => keepKey(key), console.warn);
  go(Object.fromEntries(PLACE.map((name) => [name, given[name]])));
}

addEventListener("hashchange", start);
addEventListener("focus", () => inTurn(load)); // another tab may have changed the ward
addEventListener("beforeunload", (event) => {
  const isTyping = state.typed || document.querySelector("[data-unsaved]");
  if (state.saving || isTyping) event.preventDefault();
});
