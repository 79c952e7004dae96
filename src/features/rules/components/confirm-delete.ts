import * as z from "zod";
import { confirmation } from "../../../framework/index.ts";
import { deleteRule } from "../editing.ts";

export const confirmDelete = confirmation({
  name: "rules.remove",
  permissions: ["ManageGuild"],
  label: "Delete",
  state: z.object({ id: z.string(), revision: z.int() }),
  async run(ctx, base) {
    await deleteRule(ctx, base);
    return ctx.t("Rule deleted.");
  },
});
