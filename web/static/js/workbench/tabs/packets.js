// Shows a step's messages travelling along the bus of the Machine tab.

import { threadClass } from "../../lib/badge.js";
import { find, html } from "../../lib/dom.js";

/** @import { BusMessage, Hardware } from "../protocol.js" */

const TRIP_MS = 260;

/**
 * Sends each message on its way, one after the other. The next drawing of the panel clears them.
 * @param {HTMLElement} panel
 * @param {Hardware} machine
 */
export function sendPackets(panel, { bus: messages, cores }) {
  if (messages.length === 0 || matchMedia("(prefers-reduced-motion: reduce)").matches) return;
  const bus = find(".bus", HTMLElement, panel);
  const { left, width } = bus.getBoundingClientRect();
  /** @param {Element} unit */
  const placeOf = (unit) => {
    const box = unit.getBoundingClientRect();
    return `${Math.max(0, Math.min(width, box.left + box.width / 2 + 2 - left))}px`;
  };
  for (const [index, message] of messages.entries()) {
    const sender = panel.querySelector(`[data-core="${message.core}"]`);
    if (!sender) continue;
    const thread = cores.find(({ id }) => id === message.core)?.thread ?? 0;
    for (const unit of panel.querySelectorAll(listeners(message, messages))) {
      const packet = html("span", { class: ["packet", threadClass(Math.max(0, thread))] });
      bus.append(packet);
      const trip = { translate: [placeOf(sender), placeOf(unit)], opacity: [1, 1] };
      packet.animate(trip, { duration: TRIP_MS, delay: index * TRIP_MS, easing: "ease-out" });
    }
  }
}

/**
 * Every unit hears a request. A line goes to main memory, and to the core that asked for it if one did.
 * @param {BusMessage} message
 * @param {BusMessage[]} messages all those of the step
 * @returns {string} a selector
 */
function listeners({ kind, core }, messages) {
  if (kind === "WriteBack") return ".memory";
  if (kind !== "Flush") return `.unit:not([data-core="${core}"])`;
  return `.memory, [data-core="${messages.find((other) => other.kind !== "Flush")?.core}"]`;
}
