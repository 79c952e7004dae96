import { ApplicationCommandOptionType as Type } from "discord-api-types/v10";
import { clip } from "../../platform/text/clip.ts";
import type { GuildContext } from "../context.ts";
import { UserError } from "../errors/user-error.ts";
import { plainLine } from "../text/markdown.ts";

/** Discord's search matches by prefix, so the exact match may be far down the results. */
const searchLimit = 100;
const maxNameLength = 100;
const idOrMention = /^(?:\d{17,20}|<(?:@[!&]?|#)\d{17,20}>)$/;

interface Candidate {
  readonly id: string;
  readonly names: readonly (string | null | undefined)[];
}

/**
 * Finds the ID of the member, role or channel with this name. The whole name must match, and an ambiguous one throws a
 * `UserError`, because a guess could ban the wrong person.
 */
export async function findIdByName(ctx: GuildContext, type: Type, text: string): Promise<string | undefined> {
  const name = text.replace(/^[@#]/, "").trim().toLowerCase();
  if (idOrMention.test(text) || name === "" || name.length > maxNameLength) return undefined;
  const candidates = await fetchCandidates(ctx, type, name);
  const [match, ...others] = candidates.filter(({ names }) => names.some((each) => each?.toLowerCase() === name));
  if (others.length === 0) return match?.id;
  throw new UserError("There's more than one match for {name}. Use a mention or an ID instead.", {
    name: plainLine(clip(text, 60)),
  });
}

async function fetchCandidates(ctx: GuildContext, type: Type, query: string): Promise<Candidate[]> {
  const { discord, guildId } = ctx;
  switch (type) {
    case Type.User: {
      const members = await discord.guilds.searchForMembers(guildId, { query, limit: searchLimit });
      return members.map(({ user, nick }) => ({ id: user.id, names: [user.username, user.global_name, nick] }));
    }
    case Type.Role:
      return (await discord.guilds.getRoles(guildId)).map(({ id, name }) => ({ id, names: [name] }));
    case Type.Channel:
      return (await discord.guilds.getChannels(guildId)).map(({ id, name }) => ({ id, names: [name] }));
    case Type.Mentionable:
      return [...(await fetchCandidates(ctx, Type.User, query)), ...(await fetchCandidates(ctx, Type.Role, query))];
    default:
      return [];
  }
}
