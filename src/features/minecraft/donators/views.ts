import type { APIEmbedField } from "discord-api-types/v10";
import {
  colors,
  type GuildContext,
  loadNames,
  type Message,
  mention,
  mentionWithCachedName,
  type Translate,
} from "../../../framework/index.ts";
import type { Findings } from "./plan.ts";
import type { Survey } from "./survey.ts";

export async function previewView(ctx: GuildContext, { findings, isDrastic }: Survey): Promise<Message> {
  const { t } = ctx;
  await loadNames(
    ctx,
    findings.examples.map(({ userId }) => userId),
  );
  const embed = {
    title: t("Donator sync: preview"),
    description: isDrastic ? formatWarning(t, findings) : undefined,
    fields: [...additionsOf(ctx, findings), ...removalsOf(ctx, findings)],
    color: isDrastic ? colors.caution : colors.neutral,
  };
  return { embeds: [embed] };
}

export async function questionView(ctx: GuildContext, findings: Findings): Promise<Message> {
  const { t } = ctx;
  await loadNames(
    ctx,
    findings.examples.flatMap(({ userId, gives }) => (gives ? [] : userId)),
  );
  const embed = {
    title: t("Remove these donator roles?"),
    description: formatWarning(t, findings),
    fields: removalsOf(ctx, findings),
    footer: { text: t("They stay until you decide. New donators still get theirs.") },
    color: colors.caution,
  };
  return { embeds: [embed] };
}

function formatWarning(t: Translate, { removals, held }: Findings): string {
  return t("The Minecraft server's list would take away {removals} of {held} donator roles. Check that it is right.", {
    removals,
    held,
  });
}

function additionsOf(ctx: GuildContext, findings: Findings): APIEmbedField[] {
  const count = findings.additions;
  return count === 0
    ? []
    : [{ name: ctx.t("To give: {count}", { count }), value: linesOf(ctx, findings, true, count) }];
}

function removalsOf(ctx: GuildContext, findings: Findings): APIEmbedField[] {
  const count = findings.removals;
  return count === 0
    ? []
    : [{ name: ctx.t("To remove: {count}", { count }), value: linesOf(ctx, findings, false, count) }];
}

function linesOf(ctx: GuildContext, { examples }: Findings, kind: boolean, total: number): string {
  const lines = examples
    .filter(({ gives }) => gives === kind)
    .map(({ userId, roleId }) => `${mentionWithCachedName(ctx, userId)} · ${mention.role(roleId)}`);
  if (total > lines.length) lines.push(ctx.t("…and {count} more", { count: total - lines.length }));
  return lines.join("\n");
}
