// Labels along a line of time. Each has a colour, and always its name too.
import { h } from "./dom.js";

// Okabe and Ito's colours, then Tol's, which colour-blind people can tell apart.
const COLOURS = "#0072b2 #e69f00 #009e73 #cc79a7 #56b4e9 #d55e00 #b5a800 #882255 #7766cc".split(
  " ",
);
const places = new Map();

function colourOf(label) {
  if (label === "unknown") return "#8a8f98";
  if (!places.has(label)) places.set(label, places.size);
  return COLOURS[places.get(label) % COLOURS.length];
}

export const chip = (label) => h("span.chip", { style: { "--colour": colourOf(label) } }, label);

/** Spans are [start, end, label]. With `onPick`, each is a button. */
export function strip(spans, [first, last], onPick) {
  const place = (seconds) => Math.min(Math.max((seconds - first) / (last - first), 0), 1) * 100;
  return spans
    .filter(([start, end, label]) => label && end > first && start < last)
    .map((span) => {
      const [start, end, label] = span;
      const style = {
        left: `${place(start)}%`,
        width: `${place(end) - place(start)}%`,
        "--colour": colourOf(label),
      };
      const picking = onPick ? { type: "button", onclick: () => onPick(span) } : {};
      return h(
        onPick ? "button.span" : "span.span",
        { style, title: label, ...picking },
        h("span", label),
      );
    });
}
