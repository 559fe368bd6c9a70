// Talks to the studio's server, and keeps asking for its state.
import { button, fill, h, message } from "./dom.js";

const GONE = "The studio has stopped. Start `anywear studio` again, and open the new address.";
const BUSY_MS = 150;
const IDLE_MS = 1000;

let onState = () => {};
let timer;
let asked = 0;

/** Throws an Error whose message is for the user. */
export async function ask(action, values = {}, body = JSON.stringify(values)) {
  const response = await fetch(`api/${action}`, { method: "POST", body }).catch(() => null);
  if (!response || response.status === 403) throw new Error(GONE);
  const answer = await response.json();
  if (!response.ok) throw new Error(answer.error);
  return answer;
}

/** As `ask`, for a button: a refusal is shown, and gives undefined. */
export async function act(action, values) {
  try {
    alertUser("");
    const answer = await ask(action, values);
    await refresh();
    return answer;
  } catch (error) {
    alertUser(error.message);
  }
}

export function alertUser(text) {
  const dismiss = button("Dismiss", () => alertUser(""));
  fill(document.querySelector(".alert"), text && [h("p", message(text)), dismiss]);
}

export async function refresh() {
  const mine = ++asked;
  clearTimeout(timer);
  try {
    const state = await ask("state");
    if (mine === asked) {
      const isBusy = Object.values(state.jobs).some(isRunning);
      timer = setTimeout(refresh, isBusy ? BUSY_MS : IDLE_MS);
      onState(state);
    }
    return state;
  } catch (error) {
    alertUser(error.message);
    return new Promise(() => {}); // nothing that waits for the state can go on
  }
}

export function watchState(listener) {
  onState = listener;
  refresh();
}

export const isRunning = (job) => job?.state === "running" || job?.state === "stopping";

/** The board's latest job, if it has one of these names. */
export const boardJob = ({ jobs }, ...names) =>
  names.includes(jobs.board?.name) ? jobs.board : null;
