import { commandLine } from "../parts/command.js";
import { button, card, field, h, options, percent, redrawn, row } from "../parts/dom.js";
import { jobView, keptRunning } from "../parts/job.js";
import { offCable } from "../parts/off_cable.js";
import { act, boardJob, isRunning } from "../parts/server.js";
import { strip } from "../parts/strip.js";
import { virtualWearer } from "../parts/wearer.js";
import { noBoard } from "./board.js";

const SHOWN_SECONDS = 120;
const UNKNOWN_YET = "after a walk";

function reading(results) {
  const latest = results.at(-1);
  if (!latest)
    return h("p.note", "Waiting for the first result. It takes about five seconds of movement.");
  const { label, confidence, wearing } = results.findLast((each) => !each.is_event) ?? latest;
  const { worn_at, posture, steps, repetitions, in_set } = wearing ?? {};
  const event = results.findLast((each) => each.is_event && each.end > latest.end - 3);
  const facts = {
    Confidence: percent((event ?? { confidence }).confidence),
    "Worn at": worn_at || UNKNOWN_YET,
    Posture: posture || (worn_at ? "–" : UNKNOWN_YET),
    Steps: steps ?? "–",
    Repetitions: repetitions ?? "–",
  };
  return [
    h(
      "p.says",
      h("span.label", event?.label ?? label),
      in_set > 0 && h("span.note", ` × ${in_set}`),
    ),
    h(
      "dl.facts",
      Object.entries(facts).map(([name, value]) => h("div", h("dt", name), h("dd", value))),
    ),
    h("div.strip", strip(bouts(results), [latest.end - SHOWN_SECONDS, latest.end])),
    h("p.hint", "The last two minutes."),
  ];
}

function bouts(results) {
  const spans = [];
  for (const { start, end, label, is_event } of results) {
    const last = spans.at(-1);
    if (!is_event && last?.[2] === label && start <= last[1]) last[1] = end;
    else spans.push([is_event ? start : Math.max(start, last?.[1] ?? start), end, label]);
  }
  return spans;
}

export function tryOut({ folder, models }, query) {
  const watching = keptRunning("watch_results", "results");
  const model = options(
    h("select"),
    [...models, ["", "built-in"]],
    query.get("model") ?? models[0] ?? "",
  );
  const flash = button(
    "Flash",
    () => act("flash", { model: model.value, ...offCable.values() }),
    "primary",
  );
  const [flashing, flashCommand, flashed] = [jobView("Flashing…"), commandLine(), jobView()];
  const choice = card(
    "Put a model on the board",
    row(field("Model", model), flash),
    offCable.element,
    flashing.element,
    flashed.element,
    flashCommand.element,
  );
  const [wearer, trouble, command, now] = [virtualWearer(), jobView(), commandLine(), h("div.now")];
  const again = button("Try again", watching.start);
  const showNow = redrawn(now, (results, hasFailed) => !hasFailed && reading(results));
  const live = card("The board says", wearer.element, now, trouble.element, again, command.element);
  const missing = noBoard("Connect one, and its results appear here as it is worn.");

  function update(state) {
    const port = ["--port", state.boards.port];
    missing.hidden = Boolean(state.boards.port);
    choice.hidden = live.hidden = !missing.hidden;
    const [job, view] = [boardJob(state, "flash"), boardJob(state, "results")];
    flash.disabled = isRunning(job);
    flashing.update(job && { state: job.state, progress: job.progress }, []);
    if (job)
      flashed.update(
        job,
        job.result
          ? [...job.notes, { text: `Flashed. It knows ${job.result.labels.join(", ")}.` }]
          : job.notes,
      );
    flashCommand.set(
      "flash",
      ["--model", model.value && `${folder}/${model.value}`],
      ...offCable.flags(),
      port,
    );
    wearer.update(state);
    again.hidden = view?.state !== "failed";
    showNow(view?.live ?? [], !again.hidden);
    trouble.update(view, view?.notes.slice(-2) ?? []);
    command.set("stream", port);
    watching.update(state);
  }
  return { content: [missing, choice, live], update, leave: watching.leave };
}
