import { commandLine } from "../parts/command.js";
import {
  button,
  card,
  checkbox,
  empty,
  field,
  h,
  message,
  options,
  redrawn,
  row,
  tick,
} from "../parts/dom.js";
import { jobView } from "../parts/job.js";
import { offCable } from "../parts/off_cable.js";
import { act, boardJob, isRunning } from "../parts/server.js";
import { virtualWearer } from "../parts/wearer.js";

const VERDICTS = { ok: "✓ Fine", warn: "! Doubtful", FAIL: "✕ Failed" };

function findingsTable(findings) {
  const line = ({ subject, verdict, text }) =>
    h(
      "tr",
      h("th", { scope: "row" }, subject),
      h(`td.verdict.${verdict}`, VERDICTS[verdict]),
      h("td", message(text)),
    );
  return findings?.length > 0 && h("table.findings", findings.map(line));
}

export function board({ presets }) {
  async function startVirtual({ target }) {
    target.disabled = true;
    await act("wear_virtual");
    target.disabled = false;
  }
  const nothing = card(
    "",
    empty(
      "No board is plugged in",
      "Plug in a MicroPython board with a data cable, and it appears here. Or start a virtual one: real MicroPython, moved by recordings of shoulder exercises.",
      button("Start a virtual board", startVirtual, "primary"),
    ),
  );
  const port = h("select", { onchange: () => act("choose_board", { port: port.value }) });
  const addVirtual = button("Start a virtual board", startVirtual);
  const endVirtual = button("Stop the virtual board", () => act("stop_virtual"));
  const wearer = virtualWearer();
  const chosen = card(
    "Connected",
    row(field("Board", port), addVirtual, endVirtual),
    wearer.element,
  );

  const preset = options(h("select"), [["", "Find out"], ...presets]);
  const [sda, scl, replaceMain] = [h("input"), h("input"), checkbox()];
  const flash = button(
    "Flash the built-in model",
    () =>
      act("flash", {
        preset: preset.value,
        sda: sda.value,
        scl: scl.value,
        replace_main: replaceMain.checked,
        ...offCable.values(),
      }),
    "primary",
  );
  const check = button("Check its health", () => act("check_board"));
  const [job, command, outcome] = [jobView("Talking to the board…"), commandLine(), h("div")];
  const showOutcome = redrawn(outcome, (flashed, findings) => [
    flashed &&
      h(
        "p.success",
        `Flashed, and tested on the board. ${flashed.chip && `Its sensor is the ${flashed.chip}.`}`,
      ),
    flashed && h("p.note", message(flashed.diary)),
    findingsTable(findings),
  ]);
  const health = card(
    "Firmware and health",
    row(flash, check),
    offCable.element,
    h(
      "details",
      h("summary", "Wiring, if the sensor is not found"),
      row(field("Kind of board", preset), field("SDA pin", sda), field("SCL pin", scl)),
      tick("Set aside a main.py of my own", replaceMain),
    ),
    job.element,
    outcome,
    command.element,
  );

  function update(state) {
    const { ports, virtual, port: current } = state.boards;
    nothing.hidden = ports.length > 0;
    chosen.hidden = !nothing.hidden;
    health.hidden = !current;
    const named = ports.map((each) => [each, each === virtual?.port ? "Virtual board" : each]);
    if (document.activeElement !== port)
      options(port, current ? named : [["", "Choose one"], ...named], current ?? "");
    [addVirtual.hidden, endVirtual.hidden] = [Boolean(virtual), !virtual];
    wearer.update(state);
    const latest = boardJob(state, "flash", "check");
    flash.disabled = check.disabled = isRunning(latest);
    job.update(latest);
    showOutcome(latest?.result, latest?.live);
    const wiring = [
      ["--board", preset.value],
      ["--sda", sda.value],
      ["--scl", scl.value],
      ["--replace-main", replaceMain.checked],
    ];
    command.set(
      ...(latest?.name === "check" ? ["doctor"] : ["flash", ...wiring, ...offCable.flags()]),
      ["--port", current],
    );
  }
  return { content: [nothing, chosen, health], update };
}

/** For the steps that need a board. */
export const noBoard = (advice) =>
  card(
    "",
    empty("No board is connected", advice, h("a.button", { href: "#board" }, "Connect a board")),
  );
