import type { APIEmbedField } from "discord-api-types/v10";
import { colors, type GuildContext, type Message, mention, type Translate } from "edgewise";
import { loadNames, mentionWithCachedName } from "edgewise/members";
import { type ChangeKind, type Findings, filterChanges } from "./plan.ts";

export async function previewView(ctx: GuildContext, findings: Findings): Promise<Message> {
  const { t } = ctx;
  const embed = {
    title: t("Donator sync: preview"),
    description: findings.needsApproval ? formatWarning(t, findings) : undefined,
    fields: await buildChangeFields(ctx, findings, ["additions", "removals"]),
    color: findings.needsApproval ? colors.caution : colors.neutral,
  };
  return { embeds: [embed] };
}

export async function questionView(ctx: GuildContext, findings: Findings): Promise<Message> {
  const { t } = ctx;
  const embed = {
    title: t("Remove these donator roles?"),
    description: formatWarning(t, findings),
    fields: await buildChangeFields(ctx, findings, ["removals"]),
    footer: { text: t("Nothing will be removed until you decide. New donators will still get their roles.") },
    color: colors.caution,
  };
  return { embeds: [embed] };
}

function formatWarning(t: Translate, { removals, held }: Findings): string {
  return t(
    "Syncing with the Minecraft server would remove {removals} of {held} donator roles. Check that this is correct.",
    { removals, held },
  );
}

async function buildChangeFields(ctx: GuildContext, findings: Findings, kinds: ChangeKind[]): Promise<APIEmbedField[]> {
  const { t } = ctx;
  const examples = kinds.flatMap((kind) => filterChanges(findings.examples, kind));
  await loadNames(ctx, examples);
  return kinds.flatMap((kind) => {
    const count = findings[kind];
    if (count === 0) return [];
    const lines = filterChanges(findings.examples, kind).map(
      ({ userId, roleId }) => `${mentionWithCachedName(ctx, userId)} · ${mention.role(roleId)}`,
    );
    if (count > lines.length) lines.push(t("…and {count} more", { count: count - lines.length }));
    const name = kind === "additions" ? t("To add: {count}", { count }) : t("To remove: {count}", { count });
    return { name, value: lines.join("\n") };
  });
}
