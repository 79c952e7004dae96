import { type APIActionRowComponent, type APIComponentInMessageActionRow, ComponentType } from "discord-api-types/v10";
import * as z from "zod";
import type { MemberContext } from "../context.ts";
import { UserError } from "../errors/user-error.ts";
import { prepareModal } from "../forms/prepare.ts";
import { checkGuards, type Guards, startCooldowns } from "../guards/guards.ts";
import type { ComponentInteraction } from "../interactions/interaction.ts";
import { isLater, type LaterReply, type ModalReply, type Reply, toEphemeral } from "../replies/reply.ts";
import { localMap } from "../storage/local.ts";
import { day } from "../text/duration.ts";
import { parseComponentName, type StateSchema, staleComponentError } from "./custom-id.ts";

/** The context of a button, select menu or form handler. */
export interface ComponentContext extends MemberContext {
  /** The ID of the message that has the component. It is `undefined` for a form that a command opened. */
  readonly messageId: string | undefined;
}

/** The properties that buttons, select menus and forms have in common. */
export interface ComponentDeclaration<State extends StateSchema> extends Guards {
  /** It is stored in posted messages, so it must never change. It cannot contain `:` or `#`. */
  readonly name: string;
  /** The schema of the JSON values that are passed to the handler. Members can read them, so never include a secret. */
  readonly state?: State;
  /** Only the member whose command or click produced the message may use it. */
  readonly invokerOnly?: boolean;
  /** Makes the handler's reply ephemeral, if it is a new message. */
  readonly private?: boolean;
}

/** A handler for button clicks, menu selections or form submissions. List it under `components` in the manifest. */
export interface Component extends Omit<ComponentDeclaration<StateSchema>, "state"> {
  /** Parses the input and returns a function that runs the handler, so that the cooldown can start in between. */
  accept(ctx: ComponentContext, interaction: ComponentInteraction): Promise<() => Promise<Reply | LaterReply>>;
  /** Lets a form make final changes to its modal, just before each time it is shown. */
  prepare?(ctx: MemberContext, modal: ModalReply["modal"]): Promise<ModalReply["modal"]>;
}

/**
 * The ID of the user who invoked each reply, by message ID. Needed for replies that were not sent to an interaction.
 */
export const invokers = localMap<string>("invokers", { lifetime: 30 * day });

export const noState = z.object({});
export type NoState = typeof noState;

export type Row = APIActionRowComponent<APIComponentInMessageActionRow>;

/** Puts up to five buttons, or one select menu, in an action row. */
export function row(...components: APIComponentInMessageActionRow[]): Row {
  return { type: ComponentType.ActionRow, components };
}

export async function runComponent(
  member: MemberContext,
  interaction: ComponentInteraction,
): Promise<Reply | LaterReply> {
  const ctx = { ...member, messageId: interaction.message?.id };
  const { component, feature } = ctx.bot.components.get(parseComponentName(interaction.data.custom_id)) ?? {};
  if (!component || !feature) throw staleComponentError();

  if (component.invokerOnly && findInvoker(ctx, interaction) !== ctx.user.id) throw wrongUserError();
  const guarded = { feature, guards: [component] };
  await checkGuards(ctx, guarded);
  const runHandler = await component.accept(ctx, interaction);
  startCooldowns(ctx, guarded);
  const result = await runHandler();
  if (isLater(result)) return result;
  const reply = await prepareModal(ctx, result);
  return component.private ? toEphemeral(reply) : reply;
}

function findInvoker(ctx: MemberContext, { message }: ComponentInteraction): string | undefined {
  return message && (message.interaction_metadata?.user.id ?? invokers.get(ctx, message.id));
}

export function wrongUserError(): UserError {
  return new UserError("Only the person who ran the command can use this. Try running the command yourself.");
}
