import { button, type Guards, type GuildContext, type Message, mention, row, snowflake } from "edgewise";
import { assertServerOwner } from "edgewise/members";
import * as z from "zod";
import { closeSuspension, requireSuspension, restoreRoles } from "./roles.ts";

export const serverOwnerGuards: Guards = { setsUp: true, check: assertServerOwner };

const state = z.object({ userId: snowflake });

const restoreButton = button({
  name: "anti-nuke.restore",
  ...serverOwnerGuards,
  private: true,
  state,
  async run(ctx, { userId }) {
    await restoreRoles(ctx, userId);
    return ctx.t("✅ {user} has their roles and permissions back.", { user: mention.user(userId) });
  },
});

const dismissButton = button({
  name: "anti-nuke.dismiss",
  ...serverOwnerGuards,
  private: true,
  state,
  run(ctx, { userId }) {
    requireSuspension(ctx, userId);
    closeSuspension(ctx, userId);
    return ctx.t("✅ I won't give {user} their roles back, or stop anyone else from giving them roles.", {
      user: mention.user(userId),
    });
  },
});

export const components = [restoreButton, dismissButton];

export function buildButtons(ctx: GuildContext, userId: string, name: string): NonNullable<Message["components"]> {
  const restore = restoreButton.view(ctx, { userId }, { label: ctx.t("Restore {name}", { name }), style: "primary" });
  return [row(restore, dismissButton.view(ctx, { userId }, { label: ctx.t("Dismiss") }))];
}
