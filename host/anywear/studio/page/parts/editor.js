// One recording: its labels, a model's suggestions, and the means to change them.
import { commandLine } from "./command.js";
import { button, field, fill, h, number, options, row, sentence } from "./dom.js";
import { act, ask } from "./server.js";
import { strip } from "./strip.js";
import { viewer } from "./viewer.js";

const FOREVER = 1e12; // seconds

const histories = new Map(); // by recording: its earlier spans, for undoing

export async function editor({ name, doubts }, { folder, models }, known, selection, onChange) {
  let spans = await ask("spans", { name });
  let suggestions = [];
  if (!histories.has(name)) histories.set(name, []);
  const history = histories.get(name);
  const [labelled, suggested] = [h("div.strip"), h("div.strip.suggested", { hidden: true })];
  const view = await viewer(name, draw, select);
  const [from, to] = [0, 1].map(() => number("", 0, null, "any"));
  const label = h("input", { list: "known-labels", autocomplete: "off", oninput: draw });
  const model = options(h("select"), [...models, ["", "built-in"]]);
  const command = commandLine();
  const selected = () => (from.value && +to.value > +from.value ? [+from.value, +to.value] : null);

  const apply = h("button.primary", "Apply label");
  const clear = button("Remove label", () => change([[...selected(), ""]]));
  const trim = button("Trim to this", () =>
    change([
      [0, selected()[0], ""],
      [selected()[1], FOREVER, ""],
    ]),
  );
  const undo = button("Undo", async () => {
    if (history.length && (await change(history.at(-1), false))) history.pop();
    draw();
  });
  const accept = button("Accept all", () => change(suggestions));
  const suggest = button("Suggest labels", async () => {
    suggest.disabled = true;
    suggestions = (await act("suggest", { name, model: model.value })) ?? [];
    suggest.disabled = suggested.hidden = false;
    draw();
  });

  async function change(marks, isUndoable = true) {
    const changed = await act("mark", { name, marks });
    if (!changed) return false;
    if (isUndoable) history.push(spans);
    spans = changed;
    draw();
    onChange();
    return true;
  }

  function select(start, end) {
    [from.value, to.value] = [start, end].map((seconds) => +Math.max(seconds, 0).toFixed(2));
    draw();
  }

  function pick([start, end, text]) {
    label.value = text;
    select(start, end);
    label.focus();
  }

  function draw() {
    const span = selected();
    view.draw(span);
    fill(labelled, strip(spans, view.range(), pick));
    fill(suggested, strip(suggestions, view.range(), pick));
    clear.disabled = trim.disabled = !span;
    apply.disabled = !span || !label.value.trim();
    undo.disabled = history.length === 0;
    accept.hidden = suggestions.length === 0;
    const where = span
      ? ["--from", span[0], "--to", span[1], "--label", label.value || "LABEL"]
      : [];
    command.set("mark", `${folder}/${name}`, ...where);
  }

  function onsubmit(event) {
    event.preventDefault();
    change([[...selected(), label.value]]);
  }

  function onkeydown(event) {
    const isUndo = event.key === "z" && (event.ctrlKey || event.metaKey);
    if (isUndo && event.target.tagName !== "INPUT") undo.click();
  }

  from.oninput = to.oninput = draw;
  if (selection) {
    view.zoomTo(...selection);
    select(...selection);
  } else draw();
  return h(
    "section.card.editor",
    { onkeydown },
    h("div.heading", h("h2", name), view.buttons),
    doubts.map((doubt) => h("p.warning", sentence(doubt))),
    h("div.strips", labelled, suggested),
    view.element,
    h("p.hint", "Drag to select, or click a label. Scroll to zoom; with Shift, to move along."),
    h(
      "form",
      { onsubmit },
      row(field("From, s", from), field("To, s", to), field("Label", label), apply),
      h(
        "datalist",
        { id: "known-labels" },
        known.map((value) => h("option", { value })),
      ),
    ),
    row(clear, trim, undo),
    row(field("Model", model), suggest, accept),
    command.element,
  );
}
