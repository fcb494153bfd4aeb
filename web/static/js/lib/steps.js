// A reader counts steps from the end of main's set-up. The server counts them from the start of the program.

/**
 * @param {{step: number, set_up: number} | undefined} view
 * @returns {number} the step shown as its reader counts it, which is 0 all through the set-up
 */
export function stepNumber(view) {
  return view ? Math.max(0, view.step - view.set_up) : 0;
}
