import { AllowedMentionsTypes } from "discord-api-types/v10";
import { UserError } from "edgewise";
import * as z from "zod";

const fitsIn64Bits = (digits: string): boolean => BigInt(digits) < 2n ** 63n;

function decimal(description: string, pattern: RegExp, error: string): z.ZodString {
  return z
    .string({ error })
    .trim()
    .regex(pattern, { error, abort: true })
    .refine(fitsIn64Bits, error)
    .describe(description);
}

/** IDs must be strings, because a JSON number would have lost its last digits. */
export function id(description: string): z.ZodString {
  return decimal(description, /^\d{1,20}$/, "Expected an ID as a string of digits");
}

export function bits(description: string): z.ZodString {
  return decimal(description, /^\d{1,19}$/, 'Expected permission bits as a decimal string, such as "1024"');
}

/** Counts code points, as Discord does. */
export function text(description: string, max: number): z.ZodString {
  return z
    .string()
    .refine((value) => value.trim() !== "", "Must not be blank")
    .refine((value) => [...value].length <= max, `Must be at most ${max} characters`)
    .meta({ description, minLength: 1, maxLength: max });
}

export function integer(description: string, min: number, max: number): z.ZodInt {
  return z.int().min(min).max(max).describe(description);
}

export function limit(max: number): z.ZodInt {
  return integer("The maximum number of results to return", 1, max);
}

export function flag(description: string): z.ZodOptional<z.ZodBoolean> {
  return z.boolean().optional().describe(description);
}

export const channel_id = id("The ID of a channel from list_channels, or of a thread from list_threads");
export const user_id = id("The ID of the user");
export const role_id = id("The ID of the role, from list_roles");
export const message_id = id("The ID of the message");
export const after = id("Only return users with a higher ID than this. Use it to get the next page").optional();
export const content = text("The message text. Discord's Markdown is supported", 2000);

export const ping = z
  .array(z.enum(AllowedMentionsTypes))
  .default([])
  .describe("The types of mention that send a notification. By default, nobody is pinged");

/** The reason shown in Discord's audit log. */
export const auditReason = { reason: "Requested through MCP" };

export function assertHasChanges(changes: Readonly<Record<string, unknown>>): void {
  if (Object.values(changes).every((value) => value === undefined)) {
    throw new UserError("Pass at least one setting to change.");
  }
}
