import {
  type Button,
  button,
  type Component,
  type GuildContext,
  type Message,
  type Permission,
  row,
  staleComponentError,
  update,
  withServerLocale,
} from "edgewise";
import { loadNames } from "edgewise/members";
import * as z from "zod";
import type { Chargeback } from "../schema.ts";
import { assertStaff } from "../settings.ts";
import { ban, type Decision, dismiss, restore } from "./decisions.ts";
import { findChargeback } from "./store.ts";
import { buildAlertEmbed } from "./views.ts";

const state = z.object({ id: z.string() });

function decisionButton(name: string, fallback: Permission, decision: Decision): Button<typeof state> {
  return button({
    name,
    state,
    check: (ctx) => assertStaff(ctx, fallback),
    // If two staff members click at once, the second click only shows what the first one decided.
    run: (ctx, { id }) =>
      ctx.lock(`chargeback/${id}`, async () => {
        const found = await findChargeback(ctx, id);
        if (!found) throw staleComponentError();
        if (!decision.isAvailable(found)) return update(await buildAlert(ctx, found));
        const { entry, notes } = await decision.apply(withServerLocale(ctx), found);
        return update(await buildAlert(ctx, entry, notes));
      }),
  });
}

const banButton = decisionButton("chargeback.ban", "BanMembers", ban);
const dismissButton = decisionButton("chargeback.dismiss", "BanMembers", dismiss);
const restoreButton = decisionButton("chargeback.restore", "ManageRoles", restore);

export const chargebackButtons: readonly Component[] = [banButton, dismissButton, restoreButton];

/** Builds the staff alert, with a button for each decision that is still available. */
export async function buildAlert(ctx: GuildContext, entry: Chargeback, notes: string[] = []): Promise<Message> {
  const userIds = [entry.userId, entry.decidedBy, entry.restoredBy].filter((id) => id !== null);
  await loadNames(ctx, userIds);
  const { t } = withServerLocale(ctx);
  const buttons = [
    ban.isAvailable(entry) &&
      banButton.view(ctx, entry, { label: entry.decision ? t("Retry ban") : t("Ban"), style: "danger" }),
    dismiss.isAvailable(entry) && dismissButton.view(ctx, entry, { label: t("Dismiss") }),
    restore.isAvailable(entry) && restoreButton.view(ctx, entry, { label: t("Restore roles"), style: "success" }),
  ].filter((one) => one !== false);
  return {
    embeds: [buildAlertEmbed(withServerLocale(ctx), entry, notes)],
    components: buttons.length > 0 ? [row(...buttons)] : [],
  };
}
