import { ApplicationCommandType, InteractionContextType } from "discord-api-types/v10";
import { readPayload } from "../rules/payload.ts";
import { DiscordError, forbid, InteractionFailed } from "../world/errors.ts";
import { DM_PERMISSIONS } from "../world/permissions.ts";
import { ATTACHMENT_SIZE_LIMIT } from "../world/world.ts";
import { Interaction, RESPONSE_DEADLINE, type UserAction } from "./interaction.ts";
import { post, type SignedRequest, signed } from "./signing.ts";

/** How long to keep listening past the deadline, so that the log shows how late a response was. */
const GRACE = 2000;
/** Files in the HTTP response are undocumented. Bots report that they fail above about this size, with no error. */
const INLINE_UPLOAD_LIMIT = 150_000;

export interface Delivery {
  interaction: Interaction;
  request: SignedRequest;
}

/** Sends a user's action to the bot, and resolves once the bot has acknowledged it. */
export async function deliver(act: UserAction): Promise<Delivery> {
  checkPresence(act);
  const { world } = act.channel;
  const interaction = new Interaction(act);
  const payload = toPayload(interaction);
  const request = signed(world.application, payload, world.now());
  const outcome = await new Promise<string | undefined>((resolve, reject) => {
    const deadline = setTimeout(resolve, RESPONSE_DEADLINE + 1, "No acknowledgement within 3 seconds");
    const settle = (problem?: string): void => {
      clearTimeout(deadline);
      resolve(problem);
    };
    interaction.changes.once("change", settle);
    exchange(interaction, request, payload).then((problem) => problem && settle(problem), reject);
  });
  if (outcome !== undefined) {
    world.report({ source: act.label, problem: outcome, guildId: act.actor.guild.id });
    throw new InteractionFailed(`${act.label}: ${outcome}`);
  }
  return { interaction, request };
}

/** Resolves to the reason for the failure, or to `undefined` if the interaction was or may still be acknowledged. */
async function exchange(interaction: Interaction, request: SignedRequest, body: object): Promise<string | undefined> {
  const { label, channel, actor } = interaction.act;
  const { world } = channel;
  const guildId = actor.guild.id;
  const time = world.now();
  let status = 0;
  let response: unknown;
  try {
    const http = await post(world.application.interactionsUrl, request, RESPONSE_DEADLINE + GRACE);
    status = http.status;
    if (!http.ok) {
      response = await http.text();
      return `The endpoint answered ${status} ${response}`;
    }
    const payload = await readPayload(http);
    response = payload.body;
    // An empty response leaves the acknowledgement to the callback route.
    if (response === undefined) return undefined;
    const uploaded = [...payload.files.values()].reduce((sum, { size }) => sum + size, 0);
    if (uploaded > INLINE_UPLOAD_LIMIT) return `The HTTP response carried ${uploaded} bytes of files`;
    if (uploaded > 0 && interaction.act.command?.type === ApplicationCommandType.Message) {
      return "The HTTP response to a message command carried a file";
    }
    interaction.acknowledge(payload);
    const path = `/interactions/${interaction.id}/${interaction.token}/callback`;
    const problem = world.openApi?.check({ method: "POST", path, query: {}, body: response });
    if (problem) world.report({ source: label, problem, guildId });
    return undefined;
  } catch (error) {
    const problem = error instanceof DiscordError ? error.message : `No response: ${error}`;
    const twice = error instanceof DiscordError && interaction.responseType !== undefined;
    if (twice) world.report({ source: label, problem, guildId });
    return problem;
  } finally {
    const duration = world.now() - time;
    world.record({
      kind: "interaction",
      method: "POST",
      path: label,
      query: {},
      body,
      status,
      response,
      time,
      duration,
      guildId,
    });
  }
}

function checkPresence({ actor, channel }: UserAction): void {
  if (channel.recipient === actor.user) return;
  if (channel.guild !== actor.guild || !actor.present) forbid(`${actor.name} is not in that server`);
  if (actor.pending || actor.timedOut)
    forbid(`${actor.name} ${actor.pending ? "has not passed screening" : "is timed out"}`);
  if (!actor.can("ViewChannel", channel)) forbid(`${actor.name} cannot see #${channel.name}`);
  if (channel.isThread() && (channel.archived || channel.locksOut(actor))) forbid(`#${channel.name} is closed`);
}

function toPayload(interaction: Interaction): object {
  const { type, actor, channel, data, source } = interaction.act;
  const { guild, world } = channel;
  const permissions = String(actor.permissions(channel));
  const place = guild
    ? {
        context: InteractionContextType.Guild,
        guild_id: guild.id,
        guild: { id: guild.id, locale: guild.locale, features: [] },
        guild_locale: guild.locale,
        channel: { ...channel.toJSON(), permission_overwrites: undefined, permissions },
        member: { ...actor.toJSON(), permissions },
        app_permissions: String(guild.bot.permissions(channel)),
      }
    : {
        context: InteractionContextType.BotDM,
        channel: channel.toJSON(),
        user: actor.user.toJSON(),
        app_permissions: String(DM_PERMISSIONS),
      };
  return {
    id: interaction.id,
    application_id: world.application.id,
    type,
    token: interaction.token,
    version: 1,
    data,
    message: source?.toJSON(),
    channel_id: channel.id,
    ...place,
    locale: actor.user.locale,
    entitlements: [],
    authorizing_integration_owners: interaction.owners,
    attachment_size_limit: ATTACHMENT_SIZE_LIMIT,
  };
}
