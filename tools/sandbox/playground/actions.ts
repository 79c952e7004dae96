import { type APIModalInteractionResponseCallbackData, ChannelType } from "discord-api-types/v10";
import {
  type Channel,
  ClientRefusal,
  InteractionFailed,
  type Message,
  type Person,
  type Reply,
} from "../discord/index.ts";
import { planRaid, playRaid } from "../raid.ts";
import { toRegisteredNames } from "./localized.ts";
import type { Action, ActionRequest, Outcome } from "./protocol.ts";
import { describeRaid } from "./raid.ts";
import { type PlaygroundSandbox, personById } from "./view.ts";

const OPEN_MODALS = 100;
/** The page needs only the acknowledgement. Later changes are pushed to it, as they are to Discord's client. */
const UNTIL_ACKNOWLEDGED = { until: "acknowledged" } as const;

/** Does what the page asks for, through the simulator's own API. */
export class Actions {
  /** The replies that opened a modal, by interaction ID. */
  readonly #modals = new Map<string, Reply>();
  readonly #stage: PlaygroundSandbox;
  #newcomers = 0;
  #raid: Promise<void> | undefined;

  constructor(stage: PlaygroundSandbox) {
    this.#stage = stage;
  }

  async perform({ userId, channelId, action }: ActionRequest): Promise<Outcome> {
    const { guild } = this.#stage;
    try {
      const person = assertFound(personById(guild, userId), "person");
      return await this.#perform(
        person,
        assertFound(guild.world.channels.get(channelId), "channel"),
        toRegisteredNames(person, action),
      );
    } catch (error) {
      if (error instanceof ClientRefusal || error instanceof InteractionFailed)
        return { error: `${error.message.trim()}.` };
      throw error;
    }
  }

  async #perform(person: Person, channel: Channel, action: Action): Promise<Outcome> {
    const { guild, upstreams } = this.#stage;
    const message = (id: string): Message => assertFound(channel.store.get(id), "message");
    const here = { channel, ...UNTIL_ACKNOWLEDGED };
    switch (action.type) {
      case "command":
        return this.#outcome(await person.run(action.name, action.values, here));
      case "autocomplete":
        return { choices: await person.autocomplete(action.name, action.values, { channel, focus: action.focused }) };
      case "context": {
        const target = personById(guild, action.targetId) ?? message(action.targetId);
        return this.#outcome(await person.runOn(action.name, target, here));
      }
      case "click":
        return this.#outcome(await person.click(message(action.messageId), action.customId, UNTIL_ACKNOWLEDGED));
      case "select": {
        const how = { menu: action.customId, ...UNTIL_ACKNOWLEDGED };
        return this.#outcome(await person.select(message(action.messageId), action.values, how));
      }
      case "submit": {
        const opener = assertFound(this.#modals.get(action.modalId), "form");
        return this.#outcome(await opener.submit(action.answers, UNTIL_ACKNOWLEDGED));
      }
      case "say": {
        const replyTo = action.replyTo ? message(action.replyTo) : undefined;
        person.say(action.content, { channel, replyTo, files: action.files });
        break;
      }
      case "edit":
        person.editMessage(message(action.messageId), action.content);
        break;
      case "forward":
        person.forward(message(action.messageId), assertFound(guild.world.channels.get(action.toChannelId), "channel"));
        break;
      case "poll":
        person.startPoll(action.question, action.answers, channel);
        break;
      case "sticker":
        person.say("", { channel, sticker: action.name });
        break;
      case "post":
        person.startPost(channel, action.title, action.content);
        break;
      case "createChannel":
        if (!person.can("ManageChannels"))
          throw new ClientRefusal(`${person.name} doesn't have permission to create channels`);
        guild.addChannel(action.name, { type: action.channelType });
        break;
      case "deleteChannel":
        deleteChannel(person, channel);
        break;
      case "react":
        person[action.on ? "react" : "unreact"](message(action.messageId), action.emoji);
        break;
      case "delete":
        remove(person, message(action.messageId));
        break;
      case "voice":
        moveVoice(person, action.voiceChannelId);
        break;
      case "invite":
        guild.addMember(`newcomer${++this.#newcomers}`).user.locale = person.user.locale;
        break;
      case "raid":
        return this.#startRaid();
      case "language":
        for (const user of guild.world.users.values()) if (guild.knows(user.id)) user.locale = action.locale;
        break;
      case "rejoin":
        rejoin(person);
        break;
      case "leave":
        if (person === guild.owner) throw new ClientRefusal("The owner can't leave the server");
        person.leave();
        break;
      case "panel":
        await assertFound(upstreams[action.panel]?.panel?.actions?.[action.action], "button")();
        break;
    }
    return {};
  }

  async #startRaid(): Promise<Outcome> {
    const { guild } = this.#stage;
    const notice = await describeRaid(this.#stage);
    if (this.#raid) throw new ClientRefusal("A raid is already under way");
    if (guild.invitesPaused) throw new ClientRefusal("Invites are paused, so nobody can join. Run /raid off first");
    const channels = guild.channels.filter(
      (channel) => channel.type === ChannelType.GuildText && channel !== guild.modLog,
    );
    this.#raid = playRaid(planRaid(guild, { channels })).finally(() => (this.#raid = undefined));
    return { notice };
  }

  #outcome(reply: Reply): Outcome {
    const { id, modal } = reply.interaction;
    if (!modal) return {};
    this.#modals.set(id, reply);
    for (const old of [...this.#modals.keys()].slice(0, -OPEN_MODALS)) this.#modals.delete(old);
    // The simulator has checked it against Discord's rules, under a type of its own.
    return { modal: { id, data: modal as APIModalInteractionResponseCallbackData } };
  }
}

function assertFound<Thing>(thing: Thing | undefined, noun: string): Thing {
  if (thing === undefined) throw new ClientRefusal(`That ${noun} no longer exists`);
  return thing;
}

function remove(person: Person, message: Message): void {
  const mayManage = message.channel.guild !== undefined && person.can("ManageMessages", message.channel);
  if (message.author !== person.user && !mayManage)
    throw new ClientRefusal(`${person.name} can only delete their own messages`);
  message.delete();
}

function deleteChannel(person: Person, channel: Channel): void {
  if (!channel.guild || !person.can(channel.isThread() ? "ManageThreads" : "ManageChannels", channel))
    throw new ClientRefusal(`${person.name} doesn't have permission to delete this channel`);
  channel.delete();
}

function moveVoice(person: Person, channelId: string | null): void {
  const channel = channelId === null ? null : assertFound(person.guild.world.channels.get(channelId), "channel");
  if (!channel) person.leaveVoice();
  else if (person.present && person.can("Connect", channel)) person.joinVoice(channel);
  else throw new ClientRefusal(`${person.name} doesn't have permission to join ${channel.name}`);
}

/** Discord removes roles when someone leaves. The admin and moderator get theirs back, so that they stay usable. */
function rejoin(person: Person): void {
  const { admin, adminRole, mod, modRole } = person.guild;
  const role = person === admin ? adminRole : person === mod ? modRole : undefined;
  person.join({ roles: person.guild.roles.filter((other) => other === role) });
}
