// Her own sheet, tinted as it was read. She selects a range by dragging, or with the arrow keys.

import { useEffect, useRef, useState } from "../vendor/hooks.js";
import { html } from "./ui.js";

export const USES = {
  name: "Names",
  date: "Dates",
  cell: "Shifts",
  detail: "Grades, hours and times",
  key: "Key",
  unread: "Passed over",
};
const STEPS = { ArrowUp: [-1, 0], ArrowDown: [1, 0], ArrowLeft: [0, -1], ArrowRight: [0, 1] };

const letters = (column) =>
  (column >= 26 ? letters(Math.floor(column / 26) - 1) : "") +
  String.fromCharCode(65 + (column % 26));
const within = (value, low, high) => Math.min(Math.max(value, low), high);

/** A selection has two corners, `from` and `to`. Each is a row's place in `rows`, and a column. */
const edges = ({ from, to }) => [0, 1].map((axis) => [from[axis], to[axis]].sort((a, b) => a - b));

/** Such as "C5:AG28". */
export function address(rows, selection) {
  const [[top, bottom], [left, right]] = edges(selection);
  return `${letters(left)}${rows[top].number}:${letters(right)}${rows[bottom].number}`;
}

export function SheetPicture({ rows, selection, onSelect }) {
  const [isDragging, setDragging] = useState(false);
  const table = useRef();
  const width = Math.max(1, ...rows.map(({ cells }) => (cells.at(-1)?.[0] ?? 0) + 1));
  const columns = [...Array(width).keys()];
  const [[top, bottom], [left, right]] = selection ? edges(selection) : [[], []];
  useEffect(() => {
    const stop = () => setDragging(false);
    addEventListener("pointerup", stop);
    return () => removeEventListener("pointerup", stop);
  }, []);

  const reach = (to, isExtending) =>
    onSelect({ from: isExtending && selection ? selection.from : to, to });
  const spot = ({ target }) => {
    const cell = target.closest("td");
    return cell && [cell.parentNode.sectionRowIndex, cell.cellIndex - 1];
  };
  const press = (event) => {
    if (!spot(event)) return;
    // A finger cannot drag without scrolling, so its second tap is the other corner.
    const isSecondTap = event.pointerType === "touch" && top === bottom && left === right;
    reach(spot(event), event.shiftKey || isSecondTap);
    setDragging(event.pointerType !== "touch");
  };
  const step = (event) => {
    if (!STEPS[event.key] || !rows.length) return;
    event.preventDefault();
    const [row, column] = STEPS[event.key].map((by, axis) =>
      selection ? selection.to[axis] + by : 0,
    );
    const to = [within(row, 0, rows.length - 1), within(column, 0, width - 1)];
    reach(to, event.shiftKey);
    table.current.tBodies[0].rows[to[0]].cells[to[1] + 1].scrollIntoView({ block: "nearest" });
  };

  const line = ({ number, cells }, row) => {
    const byColumn = new Map(cells.map(([column, ...rest]) => [column, rest]));
    const cell = (column) => {
      const [text, use, reason] = byColumn.get(column) ?? [];
      const isSelected = top <= row && row <= bottom && left <= column && column <= right;
      return html`<td
        class="as-${use ?? (reason ? "unread" : "blank")} ${isSelected ? "selected" : ""}"
        title=${reason && `Passed over: ${reason}`}
      >
        ${text}
      </td>`;
    };
    return html`<tr>
      <th scope="row">${number}</th>
      ${columns.map(cell)}
    </tr>`;
  };
  return html`<div
    id="picture"
    class="scroll"
    tabindex="0"
    role="group"
    aria-label="Your sheet. Select cells with Shift and the arrow keys."
    onKeyDown=${step}
  >
    <table
      ref=${table}
      onPointerDown=${press}
      onPointerOver=${(event) => isDragging && spot(event) && reach(spot(event), true)}
    >
      <thead>
        <tr>
          <th><span class="unseen">Row</span></th>
          ${columns.map((column) => html`<th scope="col">${letters(column)}</th>`)}
        </tr>
      </thead>
      <tbody>
        ${rows.map(line)}
      </tbody>
    </table>
  </div>`;
}
