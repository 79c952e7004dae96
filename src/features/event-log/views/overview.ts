import { chatChannelTypes, colors, type MemberContext, type Message, mention } from "edgewise";
import { ChannelDirectory, computePermissions, findMissingPermissions } from "edgewise/members";
import { PORTAL_SWITCHES } from "edgewise/status";
import { recentMessagesSettings } from "../../recent-messages/index.ts";
import { listProblems } from "../destinations.ts";
import {
  categories,
  categoryLabels,
  eventLogSettings,
  findLogChannel,
  ignoreSettings,
  isAnyLogged,
  listUnloggedChannels,
  messageCategories,
} from "../settings.ts";

const maxChannelsShown = 15;

/** Shows what is logged and where, along with anything that stands in the way. */
export async function buildOverview(ctx: MemberContext, content?: string): Promise<Message> {
  const { t, settings } = ctx;
  const routes = [...Map.groupBy(categories, (category) => findLogChannel(ctx, category))].map(([channelId, group]) => {
    const labels = group.map((category) => t.declared(categoryLabels[category]));
    return `**${channelId ? mention.channel(channelId) : t("Not logged")}**\n${labels.join(" · ")}`;
  });
  const { channels, roles, users, bots } = settings.get(ignoreSettings);
  const ignored = [...channels.map(mention.channel), ...roles.map(mention.role), ...users.map(mention.user)];
  if (bots) ignored.push(t("All bots and webhooks"));

  const [directory, connection] = await Promise.all([ChannelDirectory.fetch(ctx), listConnectionProblems(ctx)]);
  const { server, bot } = directory.hierarchy;
  const problems = [...listProblems(ctx), ...connection];
  if (findMissingPermissions(computePermissions(server, bot), ["ViewAuditLog"]).length > 0) {
    problems.push(
      t(
        "Give my role the View Audit Log permission, so that I can log changes to channels and roles, and say who did what.",
      ),
    );
  }
  const sections = [
    ...routes,
    ...(ignored.length > 0 ? [`**${t("Ignored")}**\n${ignored.join(", ")}`] : []),
    ...(isAnyLogged(ctx, messageCategories)
      ? [describeStore(ctx), ...(await describePrivateChannels(ctx, directory))]
      : []),
    ...problems.map((problem) => `⚠️ ${problem}`),
  ];
  const color = problems.length > 0 ? colors.caution : colors.neutral;
  return { content, embeds: [{ title: t("Event log"), description: sections.join("\n\n"), color }] };
}

/** What keeps the companion from delivering the events that the audit log doesn't have. */
export async function listConnectionProblems({
  t,
  config,
  companion,
}: Pick<MemberContext, "t" | "config" | "companion">): Promise<string[]> {
  const state = config.COMPANION_SECRET ? await companion.state() : undefined;
  if (!state?.online) {
    return [
      t(
        "My live connection to Discord is offline, so I can't log messages, joins, leaves or voice. The rest comes from the audit log, with a delay. Ask whoever hosts this bot to start its companion service.",
      ),
    ];
  }
  const list = state.refusedIntents.map((intent) => PORTAL_SWITCHES[intent]);
  return [
    ...(state.missingCapabilities.includes("serverEvents")
      ? [
          t(
            "The bot's companion service needs an update before I can log deleted messages. Ask whoever hosts this bot to update it.",
          ),
        ]
      : []),
    ...(list.length > 0
      ? [
          t(
            "Parts of the log need {switches}. Ask whoever hosts this bot to turn that on in the Discord Developer Portal.",
            { switches: { list } },
          ),
        ]
      : []),
  ];
}

function describeStore({ t, settings }: MemberContext): string {
  if (!settings.isOn("recent-messages"))
    return t("Recent messages is turned off in `/config`, so I can't show what a message said.");
  return t("I keep new messages for {duration}, so that I can show what they said. You can change that in `/config`.", {
    duration: t.duration(settings.get(recentMessagesSettings).retention),
  });
}

async function describePrivateChannels(ctx: MemberContext, directory: ChannelDirectory): Promise<string[]> {
  const { t } = ctx;
  if (ctx.settings.get(eventLogSettings).copyPrivateText) {
    return [t("I show text from every channel, even if some of the log's readers can't see that channel.")];
  }
  const logIds = new Set(messageCategories.flatMap((category) => findLogChannel(ctx, category) ?? []));
  const unlogged = listUnloggedChannels(ctx);
  const hidden = new Set<string>();
  for (const { id, type } of directory.listed) {
    if (!chatChannelTypes.includes(type) || directory.isWithin(id, unlogged)) continue;
    for (const logId of logIds) if (!(await directory.canCopy(id, logId))) hidden.add(mention.channel(id));
  }
  if (hidden.size === 0) return [];
  const channels = [...hidden].slice(0, maxChannelsShown).join(", ") + (hidden.size > maxChannelsShown ? ", …" : "");
  return [
    t(
      "I hide text from these channels, because some of the log's readers can't see them: {channels}. To show it, limit who can see the log or use `{command}`.",
      {
        channels,
        command: t.command("eventlog private"),
      },
    ),
  ];
}
