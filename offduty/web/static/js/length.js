// How long a roster is: a weekly ward's in weeks, and a period ward's in days.

import { state } from "./store.js";
import { monthFrom } from "./words.js";

const unitDays = () => (state.ward.is_period ? 1 : 7);

export const usualDays = (start) =>
  state.ward.days === "month" ? monthFrom(start) : state.ward.days;
export const daysIn = (input) => input.valueAsNumber * unitDays();
export const lengthIn = (input) => ({
  [state.ward.is_period ? "days" : "weeks"]: input.valueAsNumber,
});

export function drawLength(input, days) {
  input.labels[0].textContent = state.ward.is_period ? "Days" : "Weeks";
  input.max = (7 * state.ward.most_weeks) / unitDays();
  input.value = days / unitDays();
}
