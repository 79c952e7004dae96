import { type APIActionRowComponent, type APIComponentInMessageActionRow, ComponentType } from "discord-api-types/v10";
import * as z from "zod";
import type { MemberContext } from "../context.ts";
import { UserError } from "../errors/user-error.ts";
import { prepareModal } from "../forms/prepare.ts";
import { checkGuards, type Guards, startCooldowns } from "../guards/guards.ts";
import type { ComponentInteraction } from "../interactions/interaction.ts";
import { type ModalReply, type Reply, toEphemeral } from "../replies/reply.ts";
import { localMap } from "../storage/local.ts";
import { day } from "../text/duration.ts";
import { parseComponentName, type StateSchema, staleComponentError } from "./custom-id.ts";

export interface ComponentContext extends MemberContext {
  /** The message that was clicked. A form that a command opened has none. */
  readonly messageId: string | undefined;
}

/** What buttons, menus and forms declare alike. */
export interface ComponentDeclaration<State extends StateSchema> extends Guards {
  /** Posted messages carry it, so it never changes. No `:` or `#`. */
  readonly name: string;
  /** What the handler needs to know, as JSON values. Members can read it, so it holds no secret. */
  readonly state?: State;
  /** Only for the member whose command or click produced the message. */
  readonly invokerOnly?: boolean;
  /** Only the member sees a new message that it replies with. */
  readonly private?: boolean;
}

/** A handler for clicks, choices or submissions, which a feature lists in its manifest. */
export interface Component extends Omit<ComponentDeclaration<StateSchema>, "state"> {
  /** Parses the input and returns the step that acts on it, so that a cooldown can start in between. */
  accept(ctx: ComponentContext, interaction: ComponentInteraction): Promise<() => Promise<Reply>>;
  /** A form's last changes to its modal, each time that it is about to be shown. */
  prepare?(ctx: MemberContext, modal: ModalReply["modal"]): Promise<ModalReply["modal"]>;
}

/** By message id, for replies that no interaction produced. */
export const invokers = localMap<string>("invokers", { lifetime: 30 * day });

export const noState = z.object({});
export type NoState = typeof noState;

export type Row = APIActionRowComponent<APIComponentInMessageActionRow>;

export function row(...components: APIComponentInMessageActionRow[]): Row {
  return { type: ComponentType.ActionRow, components };
}

export async function runComponent(member: MemberContext, interaction: ComponentInteraction): Promise<Reply> {
  const ctx = { ...member, messageId: interaction.message?.id };
  const { component, feature } = ctx.bot.components.get(parseComponentName(interaction.data.custom_id)) ?? {};
  if (!component || !feature) throw staleComponentError();

  if (component.invokerOnly && invokerOf(ctx, interaction) !== ctx.user.id) throw wrongUserError();
  const guarded = { feature, guards: [component] };
  await checkGuards(ctx, guarded);
  const act = await component.accept(ctx, interaction);
  startCooldowns(ctx, guarded);
  const reply = await prepareModal(ctx, await act());
  return component.private ? toEphemeral(reply) : reply;
}

function invokerOf(ctx: MemberContext, { message }: ComponentInteraction): string | undefined {
  return message && (message.interaction_metadata?.user.id ?? invokers.get(ctx, message.id));
}

export function wrongUserError(): UserError {
  return new UserError("This one is someone else's. Run the command yourself to get your own.");
}
