// Printing gives the downloadable page itself, built apart from this one's styles.

import { getAtOnce } from "./api.js";
import { state, wardPath } from "./state.js";

const paper = document.getElementById("paper");
const root = paper.attachShadow({ mode: "open" });

function built(node) {
  if (typeof node === "string") return node;
  const [tag, { style, ...attributes }, children] = node;
  const element = document.createElement(tag);
  for (const [name, value] of Object.entries(attributes)) element.setAttribute(name, value ?? "");
  element.style.cssText = style ?? "";
  element.append(...children.map(built));
  return element;
}

addEventListener("beforeprint", () => {
  document.body.classList.toggle("has-paper", Boolean(state.home?.roster));
  if (!state.home?.roster) return;
  try {
    const { css, main } = getAtOnce(wardPath("/paper"));
    const sheet = new CSSStyleSheet();
    sheet.replaceSync(css.replace(/:root|(?<![\w-])body\b/g, ":host"));
    root.adoptedStyleSheets = [sheet];
    root.replaceChildren(built(main));
  } catch {
    root.replaceChildren("The roster could not be printed, since offduty is not answering.");
  }
});
addEventListener("afterprint", () => root.replaceChildren());
