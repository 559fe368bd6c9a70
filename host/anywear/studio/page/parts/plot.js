// A sensor's three axes against time.
import { h } from "./dom.js";

const SENSORS = { accel: "Acceleration, m/s²", gyro: "Turning, rad/s" };
const AXIS_WIDTH = 44; // px, at the left; strips of labels leave the same

const colour = (name) => () =>
  getComputedStyle(document.documentElement).getPropertyValue(`--${name}`);

/** Times along an axis: seconds, or minutes and seconds once there are many. */
function times(_, ticks) {
  return ticks.map((seconds) => {
    if (ticks.at(-1) < 120) return `${+seconds.toFixed(2)} s`;
    const rest = +(seconds % 60).toFixed(2);
    return `${Math.floor(seconds / 60)}:${rest < 10 ? "0" : ""}${rest}`;
  });
}

export function signalPlot(sensor, { height = 170, isSmall = false, onSelect } = {}) {
  const key = ["x", "y", "z"].map((axis) => h(`span.key.${axis}`, axis));
  const title = !isSmall && h("figcaption", SENSORS[sensor], key);
  const element = h("figure.plot", title);
  const lines = { stroke: colour("line"), width: 1 };
  const axis = { stroke: colour("faint"), grid: lines, ticks: { show: false }, show: !isSmall };
  const steps = [0.02, 0.05, 0.1, 0.2, 0.5, 1, 2, 5, 10, 30, 60, 120, 300, 600, 1800, 3600, 21600];
  const plot = new uPlot(
    {
      width: 300,
      height,
      padding: [6, 0, 0, 0],
      legend: { show: false },
      cursor: {
        show: Boolean(onSelect),
        y: false,
        points: { show: false },
        drag: { setScale: false, dist: 3 },
        bind: { dblclick: () => null },
      },
      scales: {
        x: { time: false },
        y: {
          range: (_, least, most) =>
            uPlot.rangeNum(Math.min(least, -1), Math.max(most, 1), 0.1, true),
        },
      },
      axes: [
        { ...axis, values: times, incrs: steps, size: 26, space: 70 },
        { ...axis, size: AXIS_WIDTH },
      ],
      series: [
        {},
        ...["x", "y", "z"].map((name) => ({
          stroke: colour(name),
          width: 1.25,
          points: { show: false },
        })),
      ],
      hooks: {
        setSelect: [
          ({ select: { left, width }, posToVal }) =>
            width && onSelect(posToVal(left, "x"), posToVal(left + width, "x")),
        ],
      },
    },
    [[], [], [], []],
    element,
  );
  const watcher = new ResizeObserver(() => {
    if (!element.isConnected) return watcher.disconnect();
    plot.setSize({ width: element.clientWidth, height });
    element.dispatchEvent(new Event("resized"));
  });
  watcher.observe(element);
  matchMedia("(prefers-color-scheme: dark)").addEventListener("change", () => plot.redraw());
  return {
    element,
    area: plot.over,
    /** `view` is the first and last second to show, and `selected` the same for a highlight. */
    draw(signal, view, selected) {
      element.hidden = signal[sensor].length === 0;
      if (element.hidden) return;
      plot.batch(() => {
        plot.setData([signal.time, ...signal[sensor]], false);
        plot.setScale("x", { min: view[0], max: view[1] });
      });
      const [left, right] = (selected ?? [0, 0]).map((seconds) => {
        const share = (seconds - view[0]) / (view[1] - view[0]);
        return Math.min(Math.max(share, 0), 1) * plot.over.clientWidth;
      });
      plot.setSelect({ left, width: right - left, top: 0, height: plot.over.clientHeight }, false);
    },
  };
}
