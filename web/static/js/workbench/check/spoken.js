// What a screen reader says when a check ends.

import { list, t } from "../../lib/i18n.js";
import { modelName } from "./verdicts.js";

/** @import { Row } from "./verdicts.js" */

/** Names what fails or is unknown, on whichever model: silence about the others would pass for success. @param {Row[]} rows */
export function spokenVerdicts(rows) {
  const sentences = ["violated", "spin", "unknown"].flatMap((tone) => {
    const names = rows
      .filter(({ lead }) => lead.tone === tone)
      .map(({ title, lead }) => `${title} (${modelName(lead.model)})`);
    return names.length > 0 ? [t(`checking.spoken-${tone}`, { names: list(names) })] : [];
  });
  return t("checking.spoken", { verdicts: sentences.join(" ") || t("checking.spoken-holds") });
}
