// How good a trained model is, and where it went wrong.
import { card, fill, h, link, percent, row } from "./dom.js";
import { signalPlot } from "./plot.js";
import { alertUser, ask } from "./server.js";
import { chip } from "./strip.js";

const MOST_SHOWN = 12;

export function verdict(trained) {
  const { name, labels, accuracy, meaning, caveat, cost, description, confusion } = trained;
  return [
    card(
      `Saved as ${name}`,
      confusion && h("p.headline", h("strong", percent(accuracy)), ` ${meaning}`),
      caveat && h("p.warning", caveat),
      h("p.chips", labels.map(chip)),
      h("p", cost),
      h(
        "details",
        h("summary", "How it was made"),
        description.map((line) => h("p.note", line)),
      ),
      row(link("Try it on the board", `try?${new URLSearchParams({ model: name })}`)),
    ),
    confusion && confusions(trained),
  ];
}

function confusions({ confusion, worst, mistakes }) {
  const truths = Object.keys(confusion);
  const given = [...new Set([...truths, ...Object.values(confusion).flatMap(Object.keys)])];
  const found = h("div", { role: "status" });
  function cell(truth, label) {
    const counts = new Map(Object.entries(confusion[truth]));
    const share = (counts.get(label) ?? 0) / [...counts.values()].reduce((a, b) => a + b);
    const text = share === 0 ? "" : share < 0.005 ? "< 1 %" : percent(share);
    const own = mistakes.filter((each) => each.truth === truth && each.given === label);
    const title = `${truth} taken for ${label}`;
    const onclick = () =>
      fill(found, h("h3", title), h("div.windows", own.slice(0, MOST_SHOWN).map(thumbnail)));
    const content = own.length
      ? h("button", { onclick, "aria-label": `${title}: ${text}` }, text)
      : text;
    return h(truth === label ? "td.right" : "td.wrong", { style: { "--share": share } }, content);
  }
  const table = h(
    "table.matrix",
    h(
      "tr",
      h("td", "Was ↓, taken for →"),
      given.map((label) => h("th", { scope: "col" }, label)),
    ),
    truths.map((truth) =>
      h(
        "tr",
        h("th", { scope: "row" }, truth),
        given.map((label) => cell(truth, label)),
      ),
    ),
  );
  return card(
    "What it confuses",
    worst.length ? worst.map((line) => h("p", `${line}.`)) : h("p", "Hardly anything."),
    h("div.scrolls", table),
    mistakes.length > 0 && h("p.hint", "Click an underlined figure to see those windows."),
    found,
  );
}

function thumbnail({ file, start, end }) {
  const plot = signalPlot("accel", { height: 70, isSmall: true });
  ask("signal", { name: file, start, end, points: 400 })
    .then((signal) => plot.draw(signal, [start, end]))
    .catch((error) => alertUser(error.message));
  const href = `#mark?${new URLSearchParams({ name: file, start, end })}`;
  return h("a", { href }, plot.element, `${file}, at ${Math.round(start)} s`);
}
