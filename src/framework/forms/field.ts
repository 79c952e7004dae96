import { choiceFields } from "./choice-fields.ts";
import { pickerFields } from "./picker-fields.ts";
import { parsedTextField, textFields } from "./text-fields.ts";

/**
 * Builders for the fields of forms and settings sections. Each returns a zod schema with a modal input attached, so
 * `.optional()`, `.default()` and `.refine()` work as usual.
 *
 * @example
 * z.object({
 *   channel: field.channel("Log channel", { needs: postingPermissions }).optional(),
 *   limit: field.integer("Daily limit", { min: 1, max: 100 }).default(10),
 * });
 */
export const field = { ...textFields, ...choiceFields, ...pickerFields, custom: parsedTextField };
