import {
  type APIButtonComponentWithCustomId,
  type APIButtonComponentWithURL,
  ButtonStyle,
  ComponentType,
} from "discord-api-types/v10";
import type * as z from "zod";
import type { Awaitable } from "../context.ts";
import { recordDeclaration } from "../declarations.ts";
import type { LaterReply, Reply } from "../replies/reply.ts";
import type { HasStorage } from "../storage/local.ts";
import {
  type Component,
  type ComponentContext,
  type ComponentDeclaration,
  type NoState,
  noState,
} from "./component.ts";
import { decodeState, encodeCustomId, type StateSchema } from "./custom-id.ts";
import { toComponentEmoji } from "./emoji.ts";

const styles = {
  primary: ButtonStyle.Primary,
  secondary: ButtonStyle.Secondary,
  success: ButtonStyle.Success,
  danger: ButtonStyle.Danger,
} as const;

export interface ButtonAppearance {
  readonly label?: string;
  /** A Unicode emoji, or a custom one such as `<:yes:1310000000000000201>`. */
  readonly emoji?: string;
  readonly style?: keyof typeof styles;
  readonly disabled?: boolean;
}

export interface ButtonDeclaration<State extends StateSchema> extends ComponentDeclaration<State> {
  /** If it hands its reply to a job, the job's message replaces the clicked one, unless the button is `private`. */
  run(ctx: ComponentContext, state: z.output<State>): Awaitable<Reply | LaterReply>;
}

/** A declared button. List it under `components` in the manifest. */
export interface Button<State extends StateSchema = NoState> extends Component {
  /** Renders the button for a message. `state` is passed to the handler when someone clicks it. */
  view(ctx: HasStorage, state: z.input<State>, appearance: ButtonAppearance): APIButtonComponentWithCustomId;
}

/**
 * Declares a button and its click handler.
 *
 * @example
 * const vote = button({
 *   name: "polls.vote",
 *   state: z.object({ choice: z.int() }),
 *   run: ({ t }, { choice }) => t("You voted for {choice}.", { choice }),
 * });
 *
 * const components = [row(vote.view(ctx, { choice: 1 }, { label: ctx.t("Yes") }))];
 */
export function button<State extends StateSchema = NoState>(declaration: ButtonDeclaration<State>): Button<State>;
export function button(declaration: ButtonDeclaration<StateSchema>): Button<StateSchema> {
  const { name, state: schema = noState } = declaration;
  recordDeclaration("component", name);
  return {
    ...declaration,
    view: (ctx, state, { label, emoji, style = "secondary", disabled }) => ({
      type: ComponentType.Button,
      custom_id: encodeCustomId(ctx, name, schema, state),
      style: styles[style],
      label,
      emoji: toComponentEmoji(emoji),
      disabled,
    }),
    async accept(ctx, { data }) {
      const state = decodeState(ctx, schema, data.custom_id);
      return async () => declaration.run(ctx, state);
    },
  };
}

/**
 * Builds a button that opens a URL. It has no handler, so it isn't listed in the manifest.
 *
 * @example
 * const components = [row(linkButton("https://example.com/rules", { label: ctx.t("Read the rules") }))];
 */
export function linkButton(
  url: string | URL,
  { label, emoji, disabled }: Omit<ButtonAppearance, "style">,
): APIButtonComponentWithURL {
  const type = ComponentType.Button;
  return { type, style: ButtonStyle.Link, url: String(url), label, emoji: toComponentEmoji(emoji), disabled };
}
