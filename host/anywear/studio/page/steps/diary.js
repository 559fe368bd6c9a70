import { commandLine } from "../parts/command.js";
import { button, card, checkbox, empty, field, h, options, row, tick } from "../parts/dom.js";
import { jobView } from "../parts/job.js";
import { act, boardJob, isRunning } from "../parts/server.js";

const STORE = ".diary";
const SPANS = [
  [1, "The latest day"],
  [7, "The latest week"],
  [31, "The latest month"],
  [3660, "Every day"],
];
const FORMS = { html: "Web page", csv: "CSV", json: "JSON" };

/** The report of `anywear diary`, without its own heading and margins, and as tall as it is. */
function report() {
  const frame = h("iframe.report", { title: "The diary", sandbox: "allow-same-origin" });
  frame.addEventListener("load", () => {
    const { body } = frame.contentDocument;
    body.querySelector("header")?.remove();
    Object.assign(body.style, { background: "none", maxWidth: "none", padding: "0 0 1px" });
    const fit = () => frame.style.setProperty("height", `${body.offsetHeight + 8}px`);
    new ResizeObserver(fit).observe(body);
  });
  return frame;
}

function dating(onGiven) {
  const part = h("select");
  const when = h("input.moment", { type: "datetime-local", required: true });
  function onsubmit(event) {
    event.preventDefault();
    onGiven(`${part.value}=${when.value.replace("T", " ")}`);
  }
  const element = h(
    "details",
    h("summary", "Give a part its date"),
    h("p.note", "A board loses the time with its power, so it may not know when a part began."),
    h("form", { onsubmit }, row(field("Part", part), field("Began", when), h("button", "Keep"))),
  );
  function offer(parts) {
    element.hidden = parts.length === 0;
    options(part, parts, parts.at(-1));
  }
  return { element, offer };
}

export function diary({ folder }) {
  const [erase, job, command] = [checkbox(), jobView("Talking to the board…"), commandLine()];
  const collect = button("Collect", () => act("collect", { erase: erase.checked }), "primary");
  const unplugged = h("p.note", "Plug in the board that was worn, to collect its diary.");
  const dates = dating(load);
  const span = options(h("select", { onchange: () => load() }), SPANS, 7);
  const saving = Object.entries(FORMS).map(([form, text]) =>
    h("a.button", { download: `diary.${form}` }, text),
  );
  const browsing = h(
    "div",
    row(
      field("Show", span),
      h("span.gap"),
      h("div.field", h("span", "Save as"), h("div.saving", saving)),
    ),
    dates.element,
  );
  const nothing = card(
    "",
    empty(
      "No day has been collected",
      "Flash the board, unplug it, and wear it on a battery. Then plug it in, and press Collect.",
    ),
  );
  const frame = report();
  browsing.hidden = nothing.hidden = frame.hidden = true;
  let collected;

  async function load(start = "") {
    const found = await act("days", { start });
    if (!found) return;
    browsing.hidden = frame.hidden = found.count === 0;
    nothing.hidden = !frame.hidden;
    dates.offer(found.undated_parts);
    for (const each of saving) each.href = `${each.download}?days=${span.value}`;
    if (found.count) frame.src = `${saving[0].href}&at=${Date.now()}`;
  }

  function update(state) {
    const [latest, { port }] = [boardJob(state, "collect"), state.boards];
    unplugged.hidden = Boolean(port);
    collect.disabled = !port || isRunning(latest);
    job.update(latest);
    const source = port
      ? [
          ["--port", port],
          ["--erase", erase.checked],
        ]
      : ["--saved"];
    command.set("diary", ...source, ["--store", `${folder}/${STORE}`], ["--days", span.value]);
    const finished = latest && !isRunning(latest) ? latest.number : (collected ?? 0);
    if (finished !== collected) {
      collected = finished;
      load();
    }
  }
  const controls = card(
    "",
    row(collect, tick("Then clear it from the board", erase)),
    unplugged,
    job.element,
    browsing,
    command.element,
  );
  return { content: [controls, nothing, frame], update };
}
