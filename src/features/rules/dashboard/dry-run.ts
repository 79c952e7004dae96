import { ApplicationCommandOptionType, ChannelType } from "discord-api-types/v10";
import { day, parseDuration, plainLine, snowflake, UserError } from "edgewise";
import { findIdByName } from "edgewise/commands";
import { type AdminContext, parseUserIds } from "edgewise/dashboard";
import { type DryRun, dryRun } from "../dry-run.ts";
import type { Rule } from "../format.ts";

export function getChannelTypes(trigger: string): ChannelType[] {
  const { GuildText, GuildAnnouncement, GuildVoice, GuildStageVoice } = ChannelType;
  return /^voice_\w+$/.test(trigger) ? [GuildVoice, GuildStageVoice] : [GuildText, GuildAnnouncement];
}

/** Runs the draft with the admin as its author, since saving would make them the author. */
export async function dryRunDraft(ctx: AdminContext, rule: Rule, form: URLSearchParams): Promise<DryRun> {
  const sent = (key: string): string | undefined => form.get(`sample.${key}`)?.trim() || undefined;
  const voice = sent("voice");
  return dryRun(ctx, ctx.user.id, rule, {
    userId: await findMemberId(ctx, sent("user")),
    channelId: sent("channel")?.match(/^\d{1,20}$/)?.[0] ?? ctx.guildId,
    text: sent("text")?.slice(0, 4000),
    timeInVoice: voice === undefined ? undefined : parseDuration(voice, { max: 7 * day }),
  });
}

async function findMemberId(ctx: AdminContext, input: string | undefined): Promise<string> {
  if (input === undefined) return ctx.user.id;
  const named = await findIdByName(ctx, ApplicationCommandOptionType.User, input);
  const id = named ?? snowflake.safeParse(parseUserIds(input).join()).data;
  if (id) return id;
  throw new UserError("Couldn't find a member named {name}. Try their username or ID.", { name: plainLine(input) });
}
