// Opening a ward, and opening it again once she has changed it.

import { chooseFile, get, post, save, upload } from "./api.js";
import { byId, onClick } from "./dom.js";
import { announce, attempt } from "./messages.js";
import { carriedOver } from "./roster.js";
import { openWard, state } from "./store.js";

const WARD_FILES = ".xlsx,.xlsm,.ods,.json";
const FAULTY = "Put these right, then open the file again";

const ofKind = (path) => `${path}?kind=${byId("kind").value}`;
const open = (file) => attempt(FAULTY, async () => openWard(await upload("ward", file)));

/** She has changed her workbook, and the roster, its pins and its edits carry over. */
async function updateWard(file) {
  const ward = await upload("ward", file);
  const { step } = state;
  const roster = step.roster && (await post("refit", { ward: ward.packed, roster: step.roster }));
  if (step !== state.step || state.job) return;
  openWard(ward, roster && { roster, ...carriedOver(roster, step.changes) });
  announce(`Updated the ward from ${file.name}.`);
}

onClick("choose-ward", () => chooseFile(WARD_FILES, open));
onClick("update-ward", () =>
  chooseFile(WARD_FILES, (file) => attempt("The ward was not updated", () => updateWard(file))),
);
onClick("example", () =>
  attempt("The example did not open", async () => openWard(await get(ofKind("example")))),
);
onClick("template", () =>
  attempt("Nothing was saved", () => save(ofKind("template"), undefined, "ward.xlsx")),
);

// Always handled, or the browser would leave the page to show a file dropped on it.
for (const type of ["dragover", "dragleave", "drop"]) {
  document.addEventListener(type, (event) => {
    event.preventDefault();
    byId("drop").classList.toggle("over", type === "dragover");
    const [file] = event.dataTransfer.files;
    if (state.ward) event.dataTransfer.dropEffect = "none";
    else if (type === "drop" && file) open(file);
  });
}
