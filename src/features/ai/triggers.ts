import {
  type Cooldown,
  command,
  describeMessage,
  type Guards,
  type GuildContext,
  type GuildEvent,
  getAttachments,
  getChannelLocation,
  hour,
  isClaimed,
  isHumanMessage,
  localValue,
  mention,
  messageCommand,
  minute,
  option,
  refuseOnce,
  spendCooldowns,
  UserError,
  withChannelLocation,
} from "../../framework/index.ts";
import { isWordleGuess } from "../puzzles/index.ts";
import { answer } from "./answer.ts";
import { assertWithinBudget } from "./budget.ts";
import { isImage } from "./images.ts";
import { maxPromptLength, requestSchema } from "./question.ts";
import { aiSettings, mayChatIn } from "./settings.ts";
import { setupOf } from "./setup.ts";

const requestLimit: Cooldown = { name: "ai", per: "user", uses: 10, window: minute };
/** After an outage, the companion delivers questions that nobody is waiting on any more. */
const staleAfter = 5 * minute;
/** Empty if the bot was invited with no role of its own. */
const ownRole = localValue<string>("ai.own-role", { lifetime: hour });

const mayAsk: Guards = {
  cooldown: requestLimit,
  check(ctx) {
    if (mayChatIn(ctx, getChannelLocation(ctx.channel))) return;
    const channels = { list: ctx.settings.get(aiSettings).channels.map(mention.channel) };
    throw new UserError("I chat only in {channels}.", { channels });
  },
};

function assertReady(ctx: GuildContext): void {
  assertWithinBudget(ctx, setupOf(ctx.config));
}

export const ask = command({
  name: "ask",
  description: "Ask the AI anything, or have it run commands for you",
  ...mayAsk,
  options: {
    prompt: option.string("Your question or request", { max: maxPromptLength }),
    image: option.attachment("A picture for it to look at").optional(),
  },
  before: assertReady,
  run(ctx, { prompt, image }) {
    if (image && !isImage(image)) throw new UserError("That file is not an image. Attach a PNG, JPEG, GIF or WebP.");
    return answer.reply(ctx, requestSchema.parse({ text: prompt, attachments: image ? [image] : [] }));
  },
});

export const askAbout = messageCommand({
  name: "Ask about this",
  description: "Have the AI explain or answer a message, and its images",
  ...mayAsk,
  before: assertReady,
  run(ctx, about) {
    const text = ctx.t("Explain this message, or answer it if it is a question.");
    return answer.reply(ctx, requestSchema.parse({ text, about }));
  },
});

type Heard = GuildEvent<"messageCreate">;

export function answerIfAddressed(ctx: GuildContext, message: Heard): Promise<void> | undefined {
  const botId = ctx.config.DISCORD_APPLICATION_ID;
  const { content, mentions, replyTo, at } = message;
  const namesRole = content.includes("<@&");
  const isAddressed = replyTo?.authorId === botId || mentions.some(({ id }) => id === botId);
  if (!(isAddressed || namesRole) || !isHumanMessage(message) || isClaimed(ctx, message)) return undefined;
  if (at <= Date.now() - staleAfter || isWordleGuess(ctx, message)) return undefined;
  return isAddressed ? answerMessage(ctx, message) : answerIfOwnRole(ctx, message);
}

/** Discord's picker offers the bot's role under the same name as the bot, and people can't tell them apart. */
async function answerIfOwnRole(ctx: GuildContext, message: Heard): Promise<void> {
  const botId = ctx.config.DISCORD_APPLICATION_ID;
  let roleId = ownRole.get(ctx);
  if (roleId === undefined) {
    roleId = (await ctx.discord.guilds.getRoles(ctx.guildId)).find(({ tags }) => tags?.bot_id === botId)?.id ?? "";
    ownRole.set(ctx, roleId);
  }
  const content = message.content.replaceAll(mention.role(roleId), mention.user(botId));
  if (roleId !== "" && content !== message.content) await answerMessage(ctx, { ...message, content });
}

async function answerMessage(ctx: GuildContext, message: Heard): Promise<void> {
  const { id, channelId, author } = message;
  const isWelcome =
    mayChatIn(ctx, { channelId }) || (await withChannelLocation(ctx, message, (place) => mayChatIn(ctx, place)));
  if (!isWelcome) return;
  try {
    spendCooldowns({ ...ctx, user: author }, [requestLimit]);
    assertReady(ctx);
  } catch (error) {
    return refuseOnce(ctx, message, requestLimit, error);
  }
  const request = requestSchema.parse({
    text: describeMessage(message),
    attachments: getAttachments(message),
    mentions: message.mentions.map((user) => ({ ...user, global_name: user.globalName })),
    hasMore: message.replyTo !== null || message.attachments.length > 0,
  });
  await answer.reply(ctx, request).later({ id, channelId, userId: author.id });
}
