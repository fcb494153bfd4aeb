// What one user may do to a run that others share.

/** @import { View } from "./protocol.js" */

/** @typedef {{drives: boolean, thread?: number}} Powers one who does not drive may still have a thread to step */

const DRIVERS_CONTROLS = "#restart, #back, #play, #edit, #scrubber, #signals, .transport-settings, .machine-settings";

/** @param {Powers} powers */
export function limitControls({ drives }) {
  for (const control of document.querySelectorAll(DRIVERS_CONTROLS)) control.toggleAttribute("inert", !drives);
}

/** @param {View} view @param {Powers} powers @returns {View} */
export function limited(view, { drives, thread }) {
  if (drives) return view;
  const threads = view.threads.map((other) =>
    other.id === thread ? other : { ...other, can_step: false, can_stop: false, choices: undefined },
  );
  return { ...view, threads, can_step: view.can_step && threads.some((other) => other.can_step) };
}
