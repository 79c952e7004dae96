import { choiceFields } from "./choice-fields.ts";
import { pickerFields } from "./picker-fields.ts";
import { parsedTextField, textFields } from "./text-fields.ts";

/**
 * The fields of forms and settings. Each is a zod schema that also knows its input,
 * so `.optional()`, `.default()` and `.refine()` work as usual.
 */
export const field = { ...textFields, ...choiceFields, ...pickerFields, custom: parsedTextField };
