import type { APIApplicationCommand } from "discord-api-types/v10";
import { listLanguageNames } from "../../../src/framework/text/languages.ts";
import type { Channel, Guild, Message, Person } from "../discord/index.ts";
import { getSnowflakeTime } from "../discord/world/snowflake.ts";
import type { Sandbox } from "../index.ts";
import type { Upstream } from "../upstreams.ts";
import { LINKS, SUGGESTIONS } from "./catalog.ts";
import type { Journal } from "./journal.ts";
import { listLocalizedCommands, localizeCommandLine } from "./localized.ts";
import type * as Shown from "./snapshot.ts";

/** The parts of a sandbox that the playground shows. */
export type PlaygroundSandbox = Pick<Sandbox, "guild" | "url"> &
  Partial<Pick<Sandbox, "features" | "sql">> & { upstreams: Record<string, Upstream> };

const MESSAGES_PER_CHANNEL = 100;

export function personById(guild: Guild, id: string | undefined): Person | undefined {
  const user = id !== undefined && guild.knows(id) ? guild.world.users.get(id) : undefined;
  return user && guild.addUser(user);
}

/** The languages that features add show in their commands' translations. */
function listLanguages(commands: readonly APIApplicationCommand[]): Record<string, string> {
  const locales = commands.flatMap((command) =>
    Object.keys({ ...command.name_localizations, ...command.description_localizations }),
  );
  return listLanguageNames(locales.map((locale) => ({ translations: { [locale]: {} } })));
}

/** What one person sees. An ID that the server does not know, as after a restart, gives the admin's view. */
export function buildSnapshot(
  { guild, upstreams, url, features }: PlaygroundSandbox,
  journal: Journal,
  userId?: string,
): Shown.Snapshot {
  const viewer = personById(guild, userId) ?? guild.admin;
  const visible = guild.channels
    .flatMap((channel) => [channel, ...guild.threads.filter(({ parent }) => parent === channel)])
    .filter((channel) => viewer.present && viewer.can("ViewChannel", channel));
  const channels = [...visible, viewer.user.dm];
  const commands = guild.world.application.commandsIn(guild);
  return {
    guild: { id: guild.id, name: guild.name },
    viewerId: viewer.id,
    botId: guild.bot.id,
    personaIds: [guild.admin.id, guild.mod.id, guild.member.id],
    people: [...journal.userIds].flatMap((id) => personById(guild, id) ?? []).map(showPerson),
    roles: guild.roles
      .slice(1)
      .toReversed()
      .map(({ id, name, color }) => ({ id, name, color })),
    channels: channels.map((channel) => showChannel(channel, viewer)),
    messages: channels
      .flatMap((channel) => channel.messagesFor(viewer).slice(-MESSAGES_PER_CHANNEL))
      .map((message) => showMessage(message, viewer)),
    commands: listLocalizedCommands(viewer),
    locale: viewer.user.locale,
    languages: listLanguages(commands),
    typingIn: journal.typingIn,
    notes: journal.notes,
    traffic: journal.traffic,
    suggestions: SUGGESTIONS.filter(({ line }) => commands.some(({ name }) => `${line} `.startsWith(`/${name} `))).map(
      (suggestion) => ({ ...suggestion, line: localizeCommandLine(viewer, suggestion.line) }),
    ),
    panels: Object.entries(upstreams).flatMap(showPanel),
    links: LINKS.filter(({ feature }) => !feature || !features || features.some(({ id }) => id === feature)).map(
      (link) => ({ label: link.label, url: new URL(link.url, url).href }),
    ),
  };
}

function showPerson(person: Person): Shown.Person {
  const { id, user, guild } = person;
  return {
    id,
    name: person.nick ?? user.displayName ?? user.name,
    username: user.name,
    bot: user.bot,
    membership: person.present ? "member" : person.banned ? "banned" : "gone",
    roleIds: [...person.roles].sort((a, b) => b.position - a.position).map((role) => role.id),
    banReason: guild.bans.get(id)?.reason ?? null,
    timedOutUntil: person.timeoutUntil?.toISOString() ?? null,
    voiceChannelId: person.voiceChannel?.id ?? null,
  };
}

function showChannel(channel: Channel, viewer: Person): Shown.Channel {
  return {
    id: channel.id,
    name: channel.guild ? channel.name : viewer.guild.bot.name,
    type: channel.type,
    topic: channel.settings.topic ?? null,
    parentId: channel.isThread() ? channel.parent.id : null,
    commandIds: viewer.commands(channel).map(({ id }) => id),
  };
}

function showMessage(message: Message, viewer: Person): Shown.ShownMessage {
  const json = message.toJSON();
  const { interaction, reactions } = message;
  const mine = reactions.emojis.map((emoji) => reactions.users(emoji).includes(viewer.user));
  return {
    ...json,
    at: getSnowflakeTime(interaction?.original === message ? interaction.id : message.id),
    attachments: message.attachments,
    reactions: json.reactions?.map((reaction, index) => ({ ...reaction, me: mine[index] === true })),
    command: interaction?.act.command
      ? { userId: interaction.user.id, name: localizeCommandLine(viewer, interaction.act.label) }
      : null,
  };
}

function showPanel([id, { label, real, panel }]: [string, Upstream]): Shown.PanelView[] {
  if (real && !panel) return [];
  const { description = "", actions = {}, items } = panel ?? {};
  return [{ id, title: label, isMock: !real, description, actions: Object.keys(actions), items: items?.() ?? [] }];
}
