import { hour, option, parseDuration, second, type Translate, UserError } from "edgewise";

const maxDelay = 6 * hour;

/** The delay in seconds. Discord's own setting is in seconds, so a number needs no unit here. */
export const delayOption = option.custom(
  "How long members must wait, such as 10s or 5m (maximum: 6 hours), or off",
  (text, { t }) => parseDelay(t, text),
  // Otherwise `!slowmode 5 minutes` would mean five seconds, with "minutes" as the reason.
  { wordsMeant: ([amount = "", unit = ""]) => (/^\d+$/.test(amount) && isUnit(unit) ? 2 : undefined) },
);

function parseDelay(t: Translate, text: string): number {
  if (["off", "none", t("off")].includes(text.toLowerCase())) return 0;
  return parseDuration(/^\d+$/.test(text) ? `${text}s` : text, { min: 0, max: maxDelay }) / second;
}

function isUnit(word: string): boolean {
  try {
    return parseDuration(`1 ${word}`) > 0;
  } catch (error) {
    if (error instanceof UserError) return false;
    throw error;
  }
}
