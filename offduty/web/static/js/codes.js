// The open ward's codes: their names and colours, and the buttons and keys that set them.

import { byId, element, fill } from "./dom.js";
import { state } from "./store.js";
import { capital } from "./words.js";

const TAKEN_KEYS = ["o", "p", "s"];

const entryOf = (code) => state.ward.codes.find((entry) => entry.code === code);
const shifts = () => state.ward.codes.filter((entry) => entry.is_shift);

export const codeName = (code) => entryOf(code)?.name ?? code;
export const isShift = (code) => Boolean(entryOf(code)?.is_shift);

export function paint(cell, code) {
  const entry = code === "-" ? undefined : entryOf(code);
  cell.dataset.code = code;
  cell.style.setProperty("--fill", entry?.fill ?? "");
  cell.style.setProperty("--code-ink", entry?.ink ?? "");
  cell.toggleAttribute("data-dark", entry?.ink === "#FFFFFF");
}

/** Each shift's code by its key: its first letter if that is free, or else a digit. */
export function shiftKeys() {
  const keys = new Map();
  const isFree = (key) => !keys.has(key) && !TAKEN_KEYS.includes(key);
  for (const { code } of [...shifts()].sort((x, y) => x.code.length - y.code.length)) {
    const key = [code[0].toLowerCase(), ..."123456789"].find(isFree);
    if (key) keys.set(key, code);
  }
  return keys;
}

let drawnFor;

export function drawCodes() {
  if (drawnFor === state.ward) return;
  drawnFor = state.ward;
  const keys = new Map([...shiftKeys()].map(([key, code]) => [code, key.toUpperCase()]));
  const button = ({ code, name }) => {
    const key = element("kbd", { class: "shift", "aria-hidden": "true" }, keys.get(code) ?? code);
    paint(key, code);
    return element("button", { "data-code": code }, key, capital(name));
  };
  fill(byId("shift-buttons"), shifts().map(button));
  const leave = state.ward.codes.filter(({ code, is_shift }) => !is_shift && code !== "-");
  const meaning = ({ code, name }) => element("span", {}, element("i", {}, code), ` ${name}`);
  fill(byId("leave-key"), leave.map(meaning));
  const typed = shifts().flatMap(({ code }) => keys.get(code) ?? []);
  byId("typed-keys").textContent = typed.join(", ");
}
