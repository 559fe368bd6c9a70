// Chooses what the virtual board's wearer is doing.
import { field, h, options, row } from "./dom.js";
import { act } from "./server.js";

export function virtualWearer(onChoice = () => {}) {
  const [person, label, speed] = [0, 1, 2].map(() => h("select", { onchange }));
  const element = h(
    "div.virtual",
    row(field("Virtual wearer", person), field("is doing", label), field("at speed", speed)),
  );
  let known;
  function onchange() {
    act("wear_virtual", { person: person.value, label: label.value, speed: Number(speed.value) });
    onChoice(person.value, label.value);
  }
  return {
    element,
    update({ boards: { virtual, port } }) {
      element.hidden = !virtual || virtual.port !== port;
      if (element.hidden || known) return;
      known = true;
      options(person, virtual.people, virtual.person);
      options(label, virtual.labels, virtual.label);
      options(
        speed,
        virtual.speeds.map((times) => [times, `${times} ×`]),
        virtual.speed,
      );
      onChoice(virtual.person, virtual.label);
    },
  };
}
