import { field, minute, type Permission, parseDuration, plainLine, second, UserError } from "edgewise";
import { assertActorHasPermissions } from "edgewise/members";
import { compactDuration, splitWordList } from "edgewise/text";
import * as z from "zod";
import { type ActionChoice, actions, type Rate } from "../presets.ts";
import type { Action } from "./types.ts";

const actionLabels = {
  preset: "Use the preset",
  off: "Off",
  delete: "Delete",
  warn: "Delete and warn",
  "timeout-10m": "Delete and time out for 10 minutes",
  "timeout-1h": "Delete and time out for 1 hour",
  "timeout-1d": "Delete and time out for 1 day",
  "timeout-1w": "Delete and time out for 1 week",
  kick: "Delete and kick",
  ban: "Delete and ban",
} as const;

const permissionByAction: Partial<Record<Action["kind"], Permission>> = { kick: "KickMembers", ban: "BanMembers" };

type ActionSetting = ActionChoice | "preset";

/** Turns a filter on or off, and says what happens when it matches. */
export function actionField(
  label: string,
  { hint }: { hint: string },
): z.ZodDefault<z.ZodType<ActionSetting, ActionSetting>> {
  return field
    .choice(label, actionLabels, {
      hint,
      /** Whoever makes a filter kick or ban must be able to do that themselves. */
      async inspect(choice, { fetchHierarchy, actor, saved }) {
        const action = choice === "preset" || choice === saved ? undefined : actions[choice];
        const needed = action && permissionByAction[action.kind];
        if (actor && needed) assertActorHasPermissions(await fetchHierarchy(), actor, [needed]);
      },
    })
    .default("preset");
}

const maxCount = 100;
const maxPeriod = 10 * minute;

const rateSchema = z.object({ count: z.int().min(1).max(maxCount), period: z.int().min(second).max(maxPeriod) });

/** A limit such as "5 in 5s". If it is left empty, the preset's limit applies. */
export function rateField(label: string, { hint }: { hint: string }): z.ZodOptional<typeof rateSchema> {
  return field
    .custom(rateSchema, {
      label,
      hint,
      placeholder: "5 in 10s",
      parse: parseRate,
      format: ({ count, period }) => `${count} in ${compactDuration(period)}`,
      show: ({ count, period }, t) => t("{count} in {period}", { count, period: t.duration(period) }),
    })
    .optional();
}

/** Parses "5 in 5s", "5 messages per 10 seconds", "5/5s" or "20 a minute". */
export function parseRate(input: string): Rate {
  const text = input.normalize("NFKC").toLowerCase().replace(/\s+/g, " ").trim();
  const [, count, period] =
    /^(\d+) ?(?:\p{L}+ ?)??(?:\/|\b(?:within|innerhalb von|in|per|pro|every|each|an?)\b) ?(.+)$/u.exec(text) ?? [];
  if (!count || !period) throw new UserError("Enter a number and a period, such as “5 in 10s”.");
  if (Number(count) < 1 || Number(count) > maxCount) {
    throw new UserError("The number must be from 1 to {max}. To turn the filter off, set it to Off.", {
      max: maxCount,
    });
  }
  const spelled = /^\p{L}+$/u.test(period) ? `1 ${period}` : period;
  return { count: Number(count), period: parseDuration(spelled, { max: maxPeriod }) };
}

export function parsePercent(text: string): number {
  const percent = Number(/^(\d+) ?%?$/.exec(text.normalize("NFKC"))?.[1]);
  if (percent >= 10 && percent <= 99) return percent;
  throw new UserError("Enter a percentage from 10% to 99%.");
}

/** Refuses an entry that would match most messages, or none. */
export function validateWordList(list: string): void {
  for (const entry of splitWordList(list)) {
    if (/^\*+$|^\*[a-z]\*?$|^[a-z]\*$/i.test(entry)) {
      throw new UserError("“{entry}” is too short to use with a wildcard. Add more letters.", {
        entry: plainLine(entry),
      });
    }
  }
}
