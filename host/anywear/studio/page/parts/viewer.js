// A recording's plots, which zoom at once on an outline while the detail is fetched.
import { button, h } from "./dom.js";
import { signalPlot } from "./plot.js";
import { alertUser, ask } from "./server.js";

const NARROWEST_SECONDS = 0.5;
const SETTLED_MS = 90;

/** The outline, with the detail in place of the part that it covers. */
function merged(outline, detail) {
  const before = outline.time.findLastIndex((seconds) => seconds < detail.time[0]) + 1;
  const after = outline.time.findLastIndex((seconds) => seconds <= detail.time.at(-1)) + 1;
  const join = (whole, part) => [...whole.slice(0, before), ...part, ...whole.slice(after)];
  const axes = (sensor) => outline[sensor].map((whole, axis) => join(whole, detail[sensor][axis]));
  return { time: join(outline.time, detail.time), accel: axes("accel"), gyro: axes("gyro") };
}

export async function viewer(name, onView, onSelect) {
  const outline = await ask("signal", { name });
  const plots = ["accel", "gyro"].map((sensor) => signalPlot(sensor, { onSelect }));
  let signal = outline;
  let range = [0, outline.seconds];
  let timer;

  function show(start, wanted) {
    const width = Math.min(Math.max(wanted, NARROWEST_SECONDS), outline.seconds);
    const first = Math.min(Math.max(start, 0), outline.seconds - width);
    range = [first, first + width];
    clearTimeout(timer);
    timer = setTimeout(() => fetchDetail(range).catch((e) => alertUser(e.message)), SETTLED_MS);
    onView();
  }

  async function fetchDetail(asked) {
    const margin = (asked[1] - asked[0]) / 2;
    const span = { start: asked[0] - margin, end: asked[1] + margin, points: 4000 };
    const detail = await ask("signal", { name, ...span });
    if (asked !== range) return;
    signal = merged(outline, detail);
    onView();
  }

  const width = () => range[1] - range[0];
  const move = (share) => show(range[0] + share * width(), width());
  function zoom(factor, about = 0.5) {
    const wanted = Math.max(width() * factor, NARROWEST_SECONDS);
    show(range[0] + about * (width() - wanted), wanted);
  }
  const keys = {
    "+": () => zoom(0.5),
    "=": () => zoom(0.5),
    "-": () => zoom(2),
    0: () => show(0, outline.seconds),
    ArrowLeft: () => move(-0.2),
    ArrowRight: () => move(0.2),
  };

  for (const { area, element } of plots) {
    element.addEventListener("resized", onView);
    area.addEventListener(
      "wheel",
      (event) => {
        event.preventDefault();
        const box = area.getBoundingClientRect();
        const isAlong = event.shiftKey || Math.abs(event.deltaX) > Math.abs(event.deltaY);
        if (isAlong) move((event.deltaX || event.deltaY) / box.width);
        else zoom(1.003 ** event.deltaY, (event.clientX - box.left) / box.width);
      },
      { passive: false },
    );
  }
  function onkeydown(event) {
    if (!keys[event.key] || event.ctrlKey || event.metaKey) return;
    event.preventDefault();
    keys[event.key]();
  }
  const hint = "The signal. Plus and minus zoom, the arrows move along, and 0 shows it all.";
  return {
    element: h(
      "div.viewer",
      { tabindex: 0, role: "group", "aria-label": hint, onkeydown },
      plots.map((plot) => plot.element),
    ),
    buttons: h(
      "div.row",
      button("Zoom in", keys["+"]),
      button("Zoom out", keys["-"]),
      button("All", keys[0]),
    ),
    range: () => range,
    zoomTo: (start, end) => show(start - (end - start), 3 * (end - start)),
    draw(selected) {
      for (const plot of plots) plot.draw(signal, range, selected);
    },
  };
}
