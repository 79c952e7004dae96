import type { GuildContext } from "../context.ts";
import { displayName, type Person } from "../entities.ts";
import { mentionWithName } from "../members/names.ts";
import { withServerLocale } from "../settings/language.ts";
import { mention } from "./markdown.ts";
import { nameValue, type Placeholder, type PlaceholderValue } from "./template.ts";

/** What the shared placeholders are read from. */
export interface TemplateSubject {
  readonly ctx: GuildContext;
  /** The members that the text is about. If there are several, each `{user.…}` placeholder becomes a list. */
  readonly users: readonly Person[];
  /** How many more members the lists should count without naming them, as in "and 12 others". */
  readonly others?: number;
  /** Saves a call to Discord if you have already fetched the server. */
  readonly server?: { readonly name: string; readonly approximate_member_count?: number };
}

/**
 * The placeholders that mean the same in every template. A feature adds its own by listing them in front of these.
 * Admins' saved templates use the names and the aliases, so neither may ever change.
 */
export const sharedPlaceholders: readonly Placeholder<TemplateSubject>[] = [
  {
    name: "user.mention",
    meaning: "A mention of the member",
    read: forEachUser((user) => ({
      text: mention.user(user.id),
      markdown: mention.user(user.id),
      embed: mentionWithName(user.id, displayName(user)),
      title: `@${displayName(user)}`,
    })),
  },
  {
    name: "user.nickname",
    aliases: ["user", "name"],
    meaning: "The member's name as it appears in the server",
    read: forEachUser((user) => nameValue(displayName(user))),
  },
  { name: "user.name", meaning: "The member's username", read: forEachUser((user) => nameValue(user.username)) },
  { name: "user.id", meaning: "The member's ID", read: forEachUser(({ id }) => ({ text: id })) },
  {
    name: "server",
    aliases: ["server.name", "guild", "guild.name"],
    meaning: "The server's name",
    read: async ({ ctx, server }) => nameValue((server ?? (await ctx.discord.guilds.get(ctx.guildId))).name),
  },
  { name: "server.id", aliases: ["guild.id"], meaning: "The server's ID", read: ({ ctx }) => ctx.guildId },
  { name: "memberCount", aliases: ["count"], meaning: "The number of members in the server", read: readMemberCount },
];

function forEachUser(read: (user: Person) => PlaceholderValue): (subject: TemplateSubject) => PlaceholderValue {
  return ({ ctx, users, others = 0 }) => {
    const { t } = withServerLocale(ctx);
    const values = users.map(read);
    const rest = others > 0 ? [t.plural(others, "{count} other", "{count} others")] : [];
    const list = (pick: (value: PlaceholderValue) => string | undefined): string =>
      new Intl.ListFormat(t.locale).format([...values.map((value) => pick(value) ?? value.text), ...rest]);
    return {
      text: list(({ text }) => text),
      markdown: list(({ markdown }) => markdown),
      embed: list(({ embed, markdown }) => embed ?? markdown),
      title: list(({ title }) => title),
    };
  };
}

async function readMemberCount({ ctx, server }: TemplateSubject): Promise<PlaceholderValue> {
  const count =
    server?.approximate_member_count ??
    (await ctx.discord.guilds.get(ctx.guildId, { with_counts: true })).approximate_member_count ??
    0;
  return { text: String(count), markdown: count.toLocaleString(ctx.settings.locale) };
}
