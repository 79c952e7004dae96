import type * as z from "zod";
import { postChannelTypes } from "../entities.ts";
import { field } from "../forms/field.ts";
import { postingPermissions } from "../forms/picker-fields.ts";

/** The setting behind the `alertChannel` of `alertAdmins`. The hint should say who is alerted if it is left empty. */
export function alertChannelField(hint: string): z.ZodOptional<ReturnType<typeof field.channel>> {
  return field.channel("Alert channel", { hint, types: postChannelTypes, needs: postingPermissions }).optional();
}

/** The setting behind the `publish` option of `sendMessage`. It is off by default. */
export const publishField = field
  .toggle("Publish announcements", {
    hint: "Publish posts in announcement channels to servers that follow them (up to 10 per hour)",
  })
  .default(false);
