// The lists beside the grid. Each entry leads to its cell.

import { codeName } from "./codes.js";
import { goTo } from "./cursor.js";
import { byId, element, fill } from "./dom.js";
import { togglePins } from "./edits.js";
import { startJob } from "./jobs.js";
import { review } from "./review.js";
import { cellOf, codeAt, keyOf, layout, nameOf, unpinnedEdits } from "./roster.js";
import { state } from "./store.js";
import { counted, dayName } from "./words.js";

const MOST_LISTED = 300;
const NO_FACTS = { breaches: [], bookings: [], unmet: [], quick_returns: [], notes: [] };

export function drawFindings() {
  const facts = review.facts ?? NO_FACTS;
  drawStatus();
  drawBreaches(facts.breaches);
  drawChanges();
  drawPins();
  const hours = facts.bank_hours ? ` (${counted(facts.bank_hours, "hour")})` : "";
  const bank = review.facts && `Bank shifts to book: ${facts.bookings.length || "none"}${hours}`;
  section("bank", bank, list(facts.bookings, booking));
  drawRequests(facts);
  const quick = facts.quick_returns;
  const quickTitle = `Quick returns (a late, then an early): ${quick.length}`;
  section("quick-returns", quick.length && quickTitle, list(quick, told));
  const notes = [...(state.step.roster.remarks ?? []), ...facts.notes];
  const paragraphs = list(notes, (note) => element("p", {}, note));
  section("notes", notes.length && `Notes: ${notes.length}`, paragraphs);
}

export function statusText() {
  if (review.failure) return "Not checked";
  if (!review.facts) return "Checking…";
  const { length } = review.facts.breaches;
  return length ? counted(length, "broken rule") : "No rule is broken";
}

function drawStatus() {
  const { facts, failure, roster } = review;
  const isAsSolved = facts && facts.checksum === roster.checksum;
  const verdict = (isAsSolved && state.step.verdict) || facts?.verdict;
  byId("status").dataset.state = failure || facts?.breaches.length ? "bad" : facts ? "good" : "";
  replace(byId("status"), [
    element("h2", {}, statusText()),
    element("p", {}, failure?.message ?? verdict),
  ]);
}

function drawBreaches(breaches) {
  const mend = () => {
    const kept = [...state.step.pins, ...unpinnedEdits()].map(cellOf);
    startJob("repair", "Mended the broken rules", { pins: kept });
  };
  section("breaches", breaches.length && "Broken rules", [
    list(breaches, told),
    action("mend", "Mend, keeping my edits", mend),
  ]);
}

/** Nurse by nurse, in the grid's order. */
function drawChanges() {
  const order = new Map(layout().rows.map((row, index) => [row.nurse, index]));
  const changes = Object.entries(state.step.changes)
    .map(([key, change]) => ({ ...cellOf(key), ...change }))
    .sort((x, y) => order.get(x.nurse) - order.get(y.nurse) || x.date.localeCompare(y.date));
  const line = (change) => {
    const what = `${codeName(change.before)} to ${codeName(codeAt(change))}`;
    const who = element("b", {}, element("bdi", {}, nameOf(change.nurse)));
    return link(change, who, `, ${dayName(change.date)}: ${what}`, change.byHand && " (by you)");
  };
  section("changes", changes.length && `Changes: ${changes.length}`, list(changes, line));
}

function drawPins() {
  const { pins } = state.step;
  const loose = unpinnedEdits();
  const warning = ` It would replace your ${counted(loose.length, "unpinned edit")}.`;
  section("pins", (pins.length || loose.length) && `Pinned cells: ${pins.length || "none"}`, [
    element("p", {}, "“Solve again” keeps pinned cells and sick days.", loose.length && warning),
    loose.length && action("pin-edits", "Pin my edits", () => togglePins(unpinnedEdits())),
    pins.length && action("unpin-all", "Unpin all", () => togglePins(state.step.pins)),
  ]);
}

function booking(shift) {
  const what = element("b", {}, `${dayName(shift.date)}, ${shift.shift}: ${shift.role}`);
  return link(shift, what, element("small", {}, review.bankReasons.get(keyOf(shift))));
}

function drawRequests({ requests, unmet }) {
  const { reasons } = state.step;
  const line = (wish) => {
    const reason = reasons?.find((x) => keyOf(x) === keyOf(wish) && x.want === wish.want);
    return link(wish, wish.message, reason && element("small", {}, reason.message));
  };
  const canAsk = !reasons && unmet.some((wish) => wish.strong);
  section("requests", requests && `Requests met: ${requests - unmet.length} of ${requests}`, [
    list(unmet, line),
    canAsk && action("why", "Why are strong requests unmet?", () => startJob("explain")),
  ]);
}

const told = (finding) => link(finding, finding.message);
const action = (id, text, onclick) =>
  element("button", { id, onclick, "aria-disabled": Boolean(state.job) }, text);
const link = (cell, ...content) =>
  element("button", { class: "finding", onclick: () => goTo(cell) }, content);

function list(items, draw) {
  const shown = items.slice(0, MOST_LISTED).map((item) => element("li", {}, draw(item)));
  const more = items.length - shown.length;
  const rest = more && element("li", {}, element("p", {}, `…and ${more} more.`));
  return items.length && element("ul", {}, shown, rest);
}

/** Without a title, the section is hidden. */
function section(id, title, content) {
  byId(id).hidden = !title;
  replace(byId(id), [element("summary", {}, title), content]);
}

/** A part that has not changed is left alone, and keeps the keyboard's focus. */
function replace(parent, content) {
  const fresh = parent.cloneNode();
  fill(fresh, ...content);
  if (fresh.isEqualNode(parent)) return;
  const focusable = () => [...parent.querySelectorAll("summary, button")];
  const focused = focusable().indexOf(document.activeElement);
  fill(parent, [...fresh.childNodes]);
  if (focused >= 0) (focusable()[focused] ?? focusable()[0]).focus();
}
