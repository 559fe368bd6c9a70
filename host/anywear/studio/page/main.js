// Shows one step at a time. A step is a function that returns its content and its `update`.
import { fill, h } from "./parts/dom.js";
import { refresh, watchState } from "./parts/server.js";
import { board } from "./steps/board.js";
import { diary } from "./steps/diary.js";
import { mark } from "./steps/mark.js";
import { record } from "./steps/record.js";
import { train } from "./steps/train.js";
import { tryOut } from "./steps/try.js";

const STEPS = {
  board: ["Board", "Connect a board, and check that it works.", board],
  record: ["Record", "Record each thing that the board should recognise.", record],
  mark: ["Mark", "Look through the recordings, and mend their labels.", mark],
  train: ["Train", "Make a model from the labelled recordings.", train],
  try: ["Try", "Put a model on the board, and watch what it says.", tryOut],
  diary: ["Diary", "See what the board noted while it was worn.", diary],
};

let shown = null;

function show(state) {
  const [name, query] = location.hash.slice(1).split("?");
  const current = Object.hasOwn(STEPS, name) ? name : "board";
  const [title, purpose, step] = STEPS[current];
  const links = Object.entries(STEPS).map(([key, [text]], index) =>
    h(
      "a",
      { href: `#${key}`, "aria-current": key === current && "step" },
      h("span", { "aria-hidden": "true" }, index + 1),
      text,
    ),
  );
  fill(document.querySelector("nav"), links);
  const isFirst = shown === null;
  shown?.leave?.();
  shown = step(state, new URLSearchParams(query));
  const heading = h("h1", { tabindex: -1 }, title);
  fill(document.querySelector("main"), heading, h("p.purpose", purpose), shown.content);
  document.title = `${title} · anywear studio`;
  if (!isFirst) heading.focus();
  shown.update?.(state);
}

function showContext({ folder, boards }) {
  const isVirtual = boards.port && boards.port === boards.virtual?.port;
  const context = document.querySelector(".context");
  const lines = ["Board", isVirtual ? "virtual" : (boards.port ?? "none"), "Folder", folder];
  if (context.textContent === lines.join("")) return;
  fill(
    context,
    lines.map((text, index) => h(index % 2 ? "dd" : "dt", text)),
  );
}

history.replaceState(null, "", location.pathname + location.hash); // the token is now a cookie
addEventListener("hashchange", async () => show(await refresh()));
watchState((state) => {
  showContext(state);
  if (shown) shown.update?.(state);
  else show(state);
});
