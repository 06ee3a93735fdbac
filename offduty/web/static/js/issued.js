// The shifts that may be in the staff's calendars, so that a new calendar can withdraw them.

import { isShift } from "./codes.js";
import { state, update } from "./store.js";

/** Each period is kept as one roster, which has every shift that any of its versions had. */
export function noteIssued({ week_start, days, rows }) {
  const old = state.issued.find((x) => x.week_start === week_start && x.days === days);
  const merged = new Map(old?.rows.map((row) => [row.nurse, row]));
  for (const row of rows) {
    const before = merged.get(row.nurse)?.shifts;
    const shifts = row.shifts.map((code, day) => (isShift(code) ? code : (before?.[day] ?? "-")));
    merged.set(row.nurse, { ...row, shifts });
  }
  const others = state.issued.filter((x) => x !== old);
  update({ issued: [...others, { week_start, days, rows: [...merged.values()] }] });
}
