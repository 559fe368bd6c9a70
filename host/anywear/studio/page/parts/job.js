// How a job is going: its progress, what it has said, and why it failed.
import { h, message, redrawn } from "./dom.js";
import { act, isRunning } from "./server.js";

export function jobView(waiting) {
  const bar = h("progress", { max: 1, "aria-label": "Progress" });
  const doing = h("span");
  const progress = h("div.progress", bar, doing);
  const said = h("div.said", { role: "status" });
  const say = redrawn(said, (notes, error) => [
    notes.map((note) => h(note.is_warning ? "p.warning" : "p.note", message(note.text))),
    error && h("p.failure", message(error)),
  ]);
  return {
    element: h("div", progress, said),
    update(job, notes = job?.notes ?? []) {
      progress.hidden = !waiting || !isRunning(job);
      const { title, detail, share } = job?.progress ?? { title: waiting };
      const text =
        job?.state === "stopping" ? "Stopping…" : [title, detail].filter(Boolean).join(": ");
      doing.textContent = text;
      if (share) bar.value = share;
      else bar.removeAttribute("value");
      say(notes, job?.error);
    },
  };
}

/** Keeps a view of the board running while a step is shown, unless it has failed. */
export function keptRunning(action, name) {
  let latest = null;
  let isStarting = false;
  let hasTried = false;
  let hasLeft = false;
  const stop = (job) => isRunning(job) && act("stop", { number: job.number });
  async function start() {
    isStarting = hasTried = true;
    const job = await act(action);
    if (hasLeft) stop(job);
    isStarting = job === undefined;
  }
  return {
    start,
    update({ jobs, boards }) {
      latest = jobs.board?.name === name ? jobs.board : null;
      const isStuck = hasTried && latest?.state === "failed";
      const isFree = boards.port && !isRunning(jobs.board) && !document.hidden;
      if (isFree && !isStarting && !isStuck) start();
    },
    leave() {
      hasLeft = true;
      stop(latest);
    },
  };
}
