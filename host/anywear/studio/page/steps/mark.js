import { commandLine } from "../parts/command.js";
import { card, duration, empty, fill, h, link, sentence } from "../parts/dom.js";
import { editor } from "../parts/editor.js";
import { alertUser, ask } from "../parts/server.js";
import { chip } from "../parts/strip.js";

export function mark(state, query) {
  const content = h("div", card("", h("p.note", "Reading the recordings…")));
  const [overview, list, opened] = [h("div"), h("div.files"), h("div.opened")];
  const command = commandLine();
  command.set("inspect", state.folder);
  let current = query.get("name");
  let known = [];

  async function open(recording, selection) {
    current = recording.name;
    for (const each of list.querySelectorAll("button")) each.ariaPressed = each.value === current;
    try {
      const element = await editor(recording, state, known, selection, read);
      if (current === recording.name) fill(opened, element);
    } catch (error) {
      alertUser(error.message);
    }
  }

  function entry(recording) {
    const { name, labels, seconds, doubts } = recording;
    return h(
      "button",
      {
        type: "button",
        value: name,
        "aria-pressed": String(name === current),
        onclick: () => open(recording),
      },
      h("span.chips", Object.keys(labels).filter(Boolean).map(chip)),
      h("span.note", `${name.split(/[/\\]/).at(-1)} · ${duration(seconds)}`),
      doubts?.length > 0 && h("span.doubt", "! Look at this one"),
    );
  }

  async function read() {
    const found = await ask("recordings");
    const people = Map.groupBy(found.recordings, (each) => each.person);
    known = Object.keys(found.minutes).filter(Boolean).sort();
    fill(
      list,
      [...people].map(([person, own]) => [h("h3", person), own.map(entry)]),
    );
    const doubts = found.doubts.map((text) => h("p.warning", sentence(text)));
    const table = amounts(found, known, [...people.keys()]);
    fill(overview, card("What there is", h("div.scrolls", table), doubts, command.element));
    return found;
  }

  read()
    .then(({ recordings, doubts }) => {
      const first = recordings.find((each) => each.name === current) ?? recordings[0];
      if (!first) {
        const advice = "Record a minute each of two things, or add files from another tool.";
        const said = doubts.map((text) => h("p.warning", sentence(text)));
        return fill(
          content,
          card("", empty("No recordings yet", advice, link("Record", "record")), said),
        );
      }
      fill(
        content,
        h("div.marking", h("section.card", { "aria-label": "Recordings" }, list), opened),
        overview,
      );
      open(first, query.has("start") && [+query.get("start"), +query.get("end")]);
    })
    .catch((error) =>
      fill(content, card("The recordings cannot be read", h("p.failure", error.message))),
    );
  return { content };
}

function amounts({ minutes }, labels, people) {
  function cell(label, person) {
    const own = Object.hasOwn(minutes[label], person) ? minutes[label][person] : 0;
    return h("td", own ? duration(60 * own) : "–");
  }
  const line = (label) =>
    h(
      "tr",
      h("th", { scope: "row" }, chip(label)),
      people.map((person) => cell(label, person)),
    );
  return h(
    "table.amounts",
    h(
      "tr",
      h("td"),
      people.map((person) => h("th", { scope: "col" }, person)),
    ),
    labels.map(line),
  );
}
