import { commandLine } from "../parts/command.js";
import { button, card, checkbox, field, h, number, redrawn, row, tick } from "../parts/dom.js";
import { jobView } from "../parts/job.js";
import { act, isRunning } from "../parts/server.js";
import { verdict } from "../parts/verdict.js";

const name = h("input", { value: "my", required: true });
const budget = Object.assign(number("", 1, 1024), { placeholder: "32" });
const CHOICES = Object.entries({
  background: "Also learn everyday movement, as “other”",
  gestures: "The labels are gestures: single short movements",
  same_wearing: "Each person's board stayed put, and one label is “walking”",
  accel_only: "Use the accelerometer alone",
}).map(([key, text]) => ({ key, text, box: checkbox() }));

export function train({ folder }) {
  let latest = null;
  const start = h("button.primary", "Train");
  const cancel = button("Cancel", () => act("stop", { number: latest.number }));
  const [job, command, outcome] = [jobView("Reading the recordings…"), commandLine(), h("div")];
  const showOutcome = redrawn(outcome, (state) => {
    if (state === "stopped") return card("", h("p", "Cancelled. No model was written."));
    return state === "done" && verdict(latest.result);
  });
  function onsubmit(event) {
    event.preventDefault();
    const ticked = CHOICES.map(({ key, box }) => [key, box.checked]);
    act("train", { name: name.value, budget_kb: +budget.value, ...Object.fromEntries(ticked) });
  }
  const form = h(
    "form",
    { onsubmit },
    row(field("Model's name", name), field("Largest size, KB", budget), start, cancel),
    CHOICES.map(({ text, box }) => tick(text, box)),
  );

  function update({ jobs }) {
    latest = jobs.training;
    [start.disabled, cancel.hidden] = [isRunning(latest), !isRunning(latest)];
    job.update(latest);
    showOutcome(latest?.state, latest?.number);
    const flags = CHOICES.map(({ key, box }) => [`--${key.replace("_", "-")}`, box.checked]);
    const file = `${folder}/${name.value.replace(/\.model$/, "")}.model`;
    command.set(
      "train",
      folder,
      "-o",
      file,
      ["--budget", budget.value && `${budget.value}KB`],
      ...flags,
    );
  }
  return { content: [card("New model", form, job.element, command.element), outcome], update };
}
