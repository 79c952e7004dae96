import type { APIEmbed } from "discord-api-types/v10";
import { clip, colors, type MemberContext, mention, type Translate } from "edgewise";
import { mentionWithName } from "edgewise/members";
import { excerpt } from "edgewise/text";
import { formatFilter } from "../filters/index.ts";
import { type Draft, describeDraft } from "./draft.ts";
import { formatDisclaimer, formatOutcome, formatVerdict, summarizeReplay } from "./format.ts";
import type { MemberResult, Replay } from "./replay.ts";

/** Discord allows 1,024 characters in a field. This leaves room to say how many members were left out. */
const maxListLength = 950;
const maxChangesLength = 1200;

export async function buildReplayEmbed(ctx: MemberContext, draft: Draft, result: Replay): Promise<APIEmbed> {
  const { t } = ctx;
  const changes = clip(describeDraft(ctx, draft).join("\n"), maxChangesLength);
  return {
    title: t("Automod replay"),
    description: [changes, await summarizeReplay(ctx, draft, result)].filter(Boolean).join("\n\n"),
    fields: result.groups.map(({ verdict, total, members }) => ({
      name: `${formatVerdict(t, verdict, draft)} (${total})`,
      value: formatMembers(t, members, total),
    })),
    footer: { text: formatDisclaimer(t) },
    color: colors.neutral,
  };
}

function formatMembers(t: Translate, members: readonly MemberResult[], total: number): string {
  const lines: string[] = [];
  for (const line of members.map((member) => formatMember(t, member))) {
    if ([...lines, line].join("\n").length > maxListLength) break;
    lines.push(line);
  }
  const count = total - lines.length;
  return [...lines, ...(count > 0 ? [t("…and {count} more", { count })] : [])].join("\n");
}

function formatMember(t: Translate, result: MemberResult): string {
  const { userId, name, filters, sample } = result;
  const reasons = filters.map((filter) => formatFilter(t, filter)).join(", ");
  const heading = `${mentionWithName(userId, name)} · ${reasons} · **${formatOutcome(t, result)}**`;
  if (!sample) return heading;
  if (sample === "hidden") return `${heading}\n> *${t("In a channel that you can't read")}*`;
  return `${heading}\n> ${mention.channel(sample.channelId)} ${excerpt(sample.text, 70)}`;
}
