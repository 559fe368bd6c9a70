// Builds elements. Strings always become text, so a label or a file's name is never markup.

/** `h("p.note", { title: "…", onclick }, "text", child)`; the attributes may be left out. */
export function h(selector, ...rest) {
  const [tag, ...classes] = selector.split(".");
  const element = document.createElement(tag);
  const attributes = rest[0]?.constructor === Object ? rest.shift() : {};
  element.classList.add(...classes);
  for (const [name, value] of Object.entries(attributes)) {
    if (name.startsWith("on")) element.addEventListener(name.slice(2), value);
    else if (name === "style") {
      for (const pair of Object.entries(value)) element.style.setProperty(...pair);
    } else if (value !== false && value != null) {
      element.setAttribute(name, value === true ? "" : value);
    }
  }
  return fill(element, rest);
}

export function fill(element, ...children) {
  element.replaceChildren(...children.flat(9).filter((child) => child || child === 0));
  return element;
}

/** A function that draws into `element` again, but only when its arguments have changed. */
export function redrawn(element, draw) {
  let last;
  return (...values) => {
    const now = JSON.stringify(values);
    if (now !== last) fill(element, draw(...values));
    last = now;
  };
}

export const card = (title, ...children) => h("section.card", title && h("h2", title), children);
export const row = (...children) => h("div.row", children);
export const field = (title, input) => h("label.field", h("span", title), input);
export const tick = (title, input) => h("label.tick", input, title);
export const checkbox = () => h("input", { type: "checkbox" });
export const number = (value, min, max, step = 1) =>
  h("input", { type: "number", value, min, max, step });
export const button = (text, onclick, kind = "plain") =>
  h(`button.${kind}`, { type: "button", onclick }, text);

/** What to do next, where there is nothing to show. */
export const empty = (title, advice, ...actions) =>
  h("div.empty", h("h2", title), h("p", advice), actions.length > 0 && row(actions));

export const link = (text, step) => h("a.button", { href: `#${step}` }, text);

/** Options are [value, text] or plain values. Keeps the choice where it still exists. */
export function options(select, values, chosen = select.value) {
  const pairs = values.map((each) => (Array.isArray(each) ? each : [each, each]));
  if (select.dataset.options !== JSON.stringify(pairs)) {
    select.dataset.options = JSON.stringify(pairs);
    fill(
      select,
      pairs.map(([value, text]) => h("option", { value }, text)),
    );
  }
  if (pairs.some(([value]) => String(value) === String(chosen))) select.value = chosen;
  return select;
}

export const percent = (share) => `${Math.round(100 * share)} %`;

export function duration(seconds) {
  if (seconds < 99.5) return `${Math.round(seconds)} s`;
  const minutes = Math.round(seconds / 60);
  return minutes < 60 ? `${minutes} min` : `${Math.floor(minutes / 60)} h ${minutes % 60} min`;
}

/** Messages quote commands and labels in backticks. */
export const message = (text) =>
  text.split(/`([^`]*)`/).map((part, index) => (index % 2 ? h("code", part) : part));

/** Findings are clauses, which the commands print after a file's name. */
export const sentence = (clause) =>
  message(
    clause
      .replace(/^[a-z]+ /, (word) => word[0].toUpperCase() + word.slice(1))
      .replace(/\.?$/, "."),
  );
