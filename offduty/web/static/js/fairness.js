// Each nurse's share of nights, weekends and requests.

import { byId, element, fill, onClick } from "./dom.js";
import { review } from "./review.js";
import { nameOf } from "./roster.js";
import { state } from "./store.js";

const percent = (part) => (part === null ? "" : ` (${Math.round(100 * part)}%)`);

const hoursOf = (name) => (share) =>
  `${review.facts.hours.find((own) => own.nurse === share.nurse)[name] ?? "–"}`;

const HOURS = {
  "Hours due": hoursOf("due"),
  "Hours worked": hoursOf("worked"),
  "Hours owed": hoursOf("owed"),
};

const COLUMNS = {
  Shifts: (share) => `${share.shifts}`,
  "Weeks of nights": (share) => `${share.night_weeks}`,
  Nights: (share) => share.nights + percent(share.night_share),
  "Weekend shifts": (share) => share.weekend_shifts + percent(share.weekend_share),
  "Weekends off": (share) => `${share.weekends_off} of ${share.weeks}`,
  "Requests met": (share) => (share.requests ? `${share.requests_met} of ${share.requests}` : "–"),
};

onClick("show-fairness", () => {
  const contracts = new Map(state.ward.nurses.map((nurse) => [nurse.id, nurse.contract]));
  const { is_period } = state.ward;
  const columns = { ...(is_period && HOURS), ...COLUMNS };
  if (is_period) delete columns["Weeks of nights"];
  byId("fairness-title").textContent = byId("show-fairness").textContent;
  byId("weekly-fairness").hidden = is_period;
  byId("period-fairness").hidden = !is_period;
  const headings = ["Nurse", "Contract", ...Object.keys(columns)];
  const line = (share) =>
    element(
      "tr",
      {},
      element("th", { scope: "row" }, nameOf(share.nurse)),
      element("td", {}, contracts.get(share.nurse)),
      Object.values(columns).map((figure) => element("td", {}, figure(share))),
    );
  const head = element(
    "tr",
    {},
    headings.map((text) => element("th", { scope: "col" }, text)),
  );
  const body = element("tbody", {}, review.facts.fairness.map(line));
  fill(byId("fairness"), element("table", {}, element("thead", {}, head), body));
  byId("fairness-dialog").showModal();
});
