import { ComponentType as Type } from "discord-api-types/v10";
import { expect, test } from "vitest";
import { fieldProblem } from "./fields.ts";

const png = new File([], "Chart.PNG", { type: "image/png" });

test.each([
  [{ type: Type.TextInput }, "  ", "This field is required."],
  [{ type: Type.TextInput, required: false, min_length: 3 }, "", null],
  [{ type: Type.TextInput, required: false, min_length: 3 }, "ab", "Use at least 3 characters."],
  [{ type: Type.TextInput, max_length: 2 }, "abc", "Use at most 2 characters."],
  [{ type: Type.RoleSelect, min_values: 2, max_values: 3 }, ["1"], "Choose at least 2."],
  [{ type: Type.CheckboxGroup, options: [{}, {}] }, ["a", "b"], null],
  [{ type: Type.CheckboxGroup, options: [{}, {}], max_values: 1 }, ["a", "b"], "Choose at most 1."],
  [{ type: Type.RadioGroup }, [], "This field is required."],
  [{ type: Type.Checkbox }, [], null],
  [{ type: Type.FileUpload, file_types: ["image"] }, [png], null],
  [{ type: Type.FileUpload, file_types: [".png"] }, [png], null],
  [{ type: Type.FileUpload, file_types: ["audio", ".pdf"] }, [png], "Only these file types are allowed: audio, .pdf."],
])("%j holding %j: %s", (component, held, expected) => {
  expect(fieldProblem(component, held)).toBe(expected);
});
