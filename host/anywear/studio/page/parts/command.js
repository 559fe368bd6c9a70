// The command that does what a step does.
import { button, h, redrawn } from "./dom.js";

const quoted = (word) =>
  /^[\w@%+=:,./-]+$/.test(word) ? word : `'${word.replaceAll("'", "'\\''")}'`;

/** `set` takes words. A pair such as ["--port", port] is left out if it has no value. */
export function commandLine() {
  const code = h("code");
  const show = redrawn(code, (all) => all.map((word, at) => [at > 0 && " ", h("span", word)]));
  const copy = button("Copy", () => navigator.clipboard.writeText(code.textContent));
  const words = (part) => {
    if (!Array.isArray(part)) return [part];
    return part[1] === true ? [part[0]] : part[1] ? part : [];
  };
  return {
    element: h("p.command", h("span", "In a terminal"), code, copy),
    set(...parts) {
      show(["anywear", ...parts.flatMap(words)].map(String).map(quoted));
    },
  };
}
