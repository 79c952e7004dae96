import { ApplicationCommandOptionType as Type } from "discord-api-types/v10";
import { colors, type MemberContext, type Message, mention, plain, plainLine } from "edgewise";
import type { CommandInput, Route } from "edgewise/commands";
import { confirmationTimeout } from "edgewise/messages";
import * as z from "zod";

export interface Proposal {
  readonly route: Route;
  readonly input: CommandInput;
  /** The input, parsed by the command's options. */
  readonly args: Readonly<Record<string, unknown>>;
}

const namedEntity = z.object({ id: z.string(), username: z.string().optional(), name: z.string().nullish() });
const mentionsByType: Partial<Record<Type, (id: string) => string>> = {
  [Type.User]: mention.user,
  [Type.Role]: mention.role,
  [Type.Channel]: mention.channel,
};

/** Built only from the declaration and the parsed arguments, so that a model cannot disguise the command. */
export function proposalView({ t, user }: MemberContext, { route, input, args }: Proposal): Message {
  const lines = Object.entries(route.command.options).map(([key, { spec }]) => {
    const name = t.option(key);
    const raw = input.values.get(key) ?? spec.fallback?.value;
    if (raw === undefined) return `**${name}**: ${spec.fallback?.describe?.(t) ?? t("not set")}`;
    const entity = namedEntity.safeParse(args[key]).data;
    const link = entity && mentionsByType[spec.registration.type]?.(entity.id);
    // Discord shows the mention of an uncached user as a bare ID, so the name is added.
    return `**${name}**: ${link ? `${link} (${plainLine(entity.username ?? entity.name ?? "")})` : plain(String(raw).replace(/\s+/g, " "))}`;
  });
  return {
    content: t("{user}, do you want me to run this command on your behalf? You have {time} to approve it.", {
      user: mention.user(user.id),
      time: { duration: confirmationTimeout },
    }),
    embeds: [
      {
        title: t.command(route.name),
        description: [t.declared(route.command.description), ...lines].join("\n"),
        color: colors.caution,
      },
    ],
  };
}
