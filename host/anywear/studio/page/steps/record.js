import { commandLine } from "../parts/command.js";
import {
  button,
  card,
  checkbox,
  field,
  h,
  link,
  number,
  redrawn,
  row,
  tick,
} from "../parts/dom.js";
import { jobView, keptRunning } from "../parts/job.js";
import { signalPlot } from "../parts/plot.js";
import { act, ask, boardJob, isRunning } from "../parts/server.js";
import { virtualWearer } from "../parts/wearer.js";
import { noBoard } from "./board.js";

const SHOWN_SECONDS = 7.5;

// These outlast the step, so that a visit to another loses nothing that was typed.
const [person, label, place] = ["ann", "stirring", "left_wrist"].map((placeholder) =>
  h("input", { placeholder }),
);
const [seconds, countdown, repetitions] = [
  number(60, 1, 86400),
  number(3, 0, 600),
  number(5, 1, 1000),
];
const isGesture = checkbox();
const outcomes = new Map(); // by job

export function record({ folder }) {
  const watching = keptRunning("watch_signal", "signal");
  const wearer = virtualWearer((who, what) => {
    [person.value, label.value] = [who, what];
  });
  const plots = ["accel", "gyro"].map((sensor) => signalPlot(sensor, { height: 120 }));
  const [trouble, again] = [jobView(), button("Try again", watching.start)];
  const prompt = h("p.prompt", { role: "status" });
  const live = card(
    "Live signal",
    wearer.element,
    h(
      "div.stage",
      plots.map((plot) => plot.element),
      prompt,
    ),
    trouble.element,
    again,
  );

  let current = null;
  const start = h("button.primary", "Record");
  const stop = button("Stop and keep", () => act("stop", { number: current.number }));
  const [job, command, saved] = [
    jobView("Getting ready…"),
    commandLine(),
    h("div", { role: "status" }),
  ];
  const showSaved = redrawn(saved, (notes) => [
    notes.map(({ text, kind }) => h(`p.${kind}`, text)),
    notes.length > 0 && row(link("Look at the recordings", "mark")),
  ]);
  const howMany = field("Repetitions", repetitions);
  isGesture.onchange = () => {
    seconds.value = isGesture.checked ? 4 : 60;
  };
  function onsubmit(event) {
    event.preventDefault();
    const names = { person: person.value, label: label.value, position: place.value };
    const count = isGesture.checked ? +repetitions.value : 0;
    act("record", {
      ...names,
      seconds: +seconds.value,
      countdown: +countdown.value,
      repetitions: count,
    });
  }
  person.required = label.required = true;
  const form = card(
    "New recording",
    h(
      "form",
      { onsubmit },
      row(
        field("Person", person),
        field("Label", label),
        field("Place (optional)", place),
        field("Seconds", seconds),
        field("Countdown", countdown),
        howMany,
      ),
      row(start, stop, tick("A gesture: one short movement, repeated", isGesture)),
    ),
    job.element,
    saved,
    command.element,
  );
  const missing = noBoard("Connect one to record from it, or add files from another tool below.");

  function update(state) {
    missing.hidden = Boolean(state.boards.port);
    live.hidden = form.hidden = !missing.hidden;
    wearer.update(state);
    const [view, recording] = [boardJob(state, "signal"), boardJob(state, "record")];
    const signal = (view ?? recording)?.live;
    if (signal) for (const plot of plots) plot.draw(signal, [-SHOWN_SECONDS, 0]);
    trouble.update(view);
    again.hidden = view?.state !== "failed";
    current = isRunning(recording) ? recording : null;
    const said = current && !current.progress ? current.notes.at(-1)?.text.trim() : "";
    prompt.textContent = said || (signal || !again.hidden ? "" : "Starting the sensor…");
    [start.disabled, stop.hidden, howMany.hidden] = [
      Boolean(current),
      !current,
      !isGesture.checked,
    ];
    job.update(current, []);
    if (recording) outcomes.set(recording.number, outcomeOf(recording));
    showSaved([...outcomes.values()].flat().slice(-5));
    const gesture = isGesture.checked ? ["--gestures", "--repetitions", repetitions.value] : [];
    const names = [
      "--person",
      person.value || "ann",
      "--label",
      label.value || "stirring",
      ["--position", place.value],
    ];
    command.set("record", folder, ...names, "--seconds", seconds.value, ...gesture, [
      "--port",
      state.boards.port,
    ]);
    watching.update(state);
  }
  return { content: [missing, live, form, exports(folder)], update, leave: watching.leave };
}

function outcomeOf({ notes, error }) {
  const kept = notes.filter((note) => note.is_result || note.is_warning);
  const said = kept.map(({ text, is_result }) => ({
    text,
    kind: is_result ? "success" : "warning",
  }));
  return error ? [...said, { text: error, kind: "failure" }] : said;
}

function exports(folder) {
  const inputs = {
    person: h("input", { placeholder: "ann" }),
    label: h("input", { placeholder: "the file's name" }),
    rate: h("input", { inputmode: "decimal" }),
    accel_unit: h("input", { placeholder: "g, m/s2, 16384/g" }),
    gyro_unit: h("input", { placeholder: "deg/s, rad/s, 131/dps" }),
  };
  const [said, command] = [h("div", { role: "status" }), commandLine()];
  async function add(files) {
    said.replaceChildren();
    for (const file of files) {
      const values = Object.entries(inputs).map(([name, input]) => [name, input.value]);
      const line = said.appendChild(h("p.note", `Reading ${file.name}…`));
      try {
        if (!inputs.person.value.trim())
          throw new Error("Say whose recording it is, and add it again.");
        const { written, notes } = await ask(
          `add_export?${new URLSearchParams([...values, ["name", file.name]])}`,
          {},
          file,
        );
        line.replaceWith(
          h("p.success", `Added ${written.join(", ")}.`),
          ...notes.map((note) => h("p.note", note)),
        );
      } catch (error) {
        line.replaceWith(h("p.failure", error.message));
      }
    }
    chooser.value = "";
  }
  const chooser = h("input", {
    type: "file",
    multiple: true,
    onchange: () => add([...chooser.files]),
  });
  function ondrop(event) {
    event.preventDefault();
    add([...event.dataTransfer.files]);
  }
  command.set("convert", "walk.zip", "-o", `${folder}/ann/walk.csv`);
  return card(
    "Files from other tools",
    row(field("Whose they are", inputs.person), field("Their label (optional)", inputs.label)),
    h(
      "label.drop",
      { ondrop, ondragover: (event) => event.preventDefault() },
      "Drop a phone app's or logger's export here",
      chooser,
    ),
    h(
      "details",
      h("summary", "If a file does not say its rate or units"),
      row(
        field("--rate, in Hz", inputs.rate),
        field("--accel-unit", inputs.accel_unit),
        field("--gyro-unit", inputs.gyro_unit),
      ),
    ),
    said,
    command.element,
  );
}
