// The choices of `anywear flash` for a day away from the cable. Every step that flashes shares them.
import { checkbox, h, tick } from "./dom.js";

const [lowPower, ble, noDiary] = [checkbox(), checkbox(), checkbox()];

export const offCable = {
  element: h(
    "details",
    h("summary", "Battery, Bluetooth and diary"),
    tick("Sleep between readings, to spare the battery", lowPower),
    tick("Send labels over Bluetooth, where anyone in range can listen", ble),
    tick("Keep no diary", noDiary),
  ),
  values: () => ({ low_power: lowPower.checked, ble: ble.checked, diary: !noDiary.checked }),
  flags: () => [
    ["--low-power", lowPower.checked],
    ["--ble", ble.checked],
    ["--no-diary", noDiary.checked],
  ],
};
