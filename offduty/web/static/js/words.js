// Dates and phrases. A date is a string such as "2027-01-04", so no time zone can move it.

const WEEKDAYS = ["Sun", "Mon", "Tue", "Wed", "Thu", "Fri", "Sat"];
const MONTHS = ["Jan", "Feb", "Mar", "Apr", "May", "Jun", "Jul", "Aug", "Sep", "Oct", "Nov", "Dec"];
const DAY = 24 * 60 * 60 * 1000;

export const addDays = (date, days) =>
  new Date(Date.parse(date) + days * DAY).toISOString().slice(0, 10);
export const daysBetween = (first, last) => (Date.parse(last) - Date.parse(first)) / DAY;
export const weekday = (date) => WEEKDAYS[new Date(date).getUTCDay()];
export const isWeekend = (date) => [0, 6].includes(new Date(date).getUTCDay());
export const dayOfMonth = (date) => String(Number(date.slice(8)));
export const dayName = (date) =>
  `${weekday(date)} ${dayOfMonth(date)} ${MONTHS[date.slice(5, 7) - 1]}`;
export const dateName = (date) => `${dayName(date)} ${date.slice(0, 4)}`;
export const period = (start, days) =>
  `${dateName(start)} to ${dateName(addDays(start, days - 1))}`;

/** A month runs to the same day of the next, or else to that one's end. */
export function monthFrom(start) {
  const [year, month, day] = start.split("-").map(Number);
  const end = Math.min(Date.UTC(year, month, day), Date.UTC(year, month + 1, 1));
  return (end - Date.parse(start)) / DAY;
}

export const counted = (number, noun) => `${number} ${noun}${number === 1 ? "" : "s"}`;
export const capital = (text) => text[0].toUpperCase() + text.slice(1);

/** Such as "1 Feb to 28 Feb 2027". */
export const shortPeriod = (start, days) =>
  `${dayName(start).slice(4)} to ${dateName(addDays(start, days - 1)).slice(4)}`;
/** Of a time with its zone, as offduty gives it. */
export const moment = (time) => `${dateName(time.slice(0, 10))}, ${time.slice(11, 16)}`;
