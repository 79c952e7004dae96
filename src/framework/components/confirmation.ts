import * as z from "zod";
import type { Awaitable, ViewContext } from "../context.ts";
import type { Guards } from "../guards/guards.ts";
import { isLater, type LaterReply, type Message, toMessage, update } from "../replies/reply.ts";
import { type HasStorage, localMap } from "../storage/local.ts";
import { second } from "../text/duration.ts";
import { button } from "./button.ts";
import { type Component, type ComponentContext, type NoState, noState, row, wrongUserError } from "./component.ts";
import { type StateSchema, staleComponentError } from "./custom-id.ts";

/** How long a member has to answer a `confirmation`, in milliseconds. */
export const confirmationTimeout = 30 * second;

const questions = localMap<{ userId: string; state: unknown }>("confirmations", { lifetime: confirmationTimeout });

export interface ConfirmationDeclaration<State extends StateSchema> extends Guards {
  readonly name: string;
  readonly state?: State;
  /** The label of the confirm button. */
  readonly label?: string;
  /** How long the member has to answer, in milliseconds. Raise it for a question that takes a while to read. */
  readonly timeout?: number;
  /** Pass `false` to leave out the Cancel button, for an offer that the member can simply ignore. */
  readonly cancelable?: boolean;
  /** Runs when the member confirms. The result replaces the question. */
  run(ctx: ComponentContext, state: z.output<State>): Awaitable<string | Message | LaterReply>;
  onCancel?(state: z.output<State>): void;
}

/** A member's context, or a job's context together with the member to ask. */
type AskContext = HasStorage & ViewContext & { readonly user: { readonly id: string } };

export interface Confirmation<State extends StateSchema = NoState> extends Component {
  ask(ctx: AskContext, state: z.input<State>, question: string | Message): Message;
}

/**
 * Declares a question with Confirm and Cancel buttons. Only the member who was asked can answer, once, within 30
 * seconds by default. The guards are checked when they click.
 *
 * @example
 * const confirmClear = confirmation({ name: "notes.clear", run: (ctx) => clearNotes(ctx) });
 *
 * return confirmClear.ask(ctx, {}, ctx.t("Delete all your notes?"));
 */
export function confirmation<State extends StateSchema = NoState>(
  declaration: ConfirmationDeclaration<State>,
): Confirmation<State>;
export function confirmation(declaration: ConfirmationDeclaration<StateSchema>): Confirmation<StateSchema> {
  const { label = "Confirm", state: schema = noState, timeout, cancelable = true } = declaration;
  const answerButton = button({
    ...declaration,
    state: z.object({ key: z.string(), confirmed: z.boolean() }),
    async run(ctx, { key, confirmed }) {
      const question = questions.get(ctx, key);
      if (!question) throw staleComponentError();
      if (question.userId !== ctx.user.id) throw wrongUserError();
      questions.delete(ctx, key);
      const state = schema.parse(question.state);
      if (confirmed) {
        const result = await declaration.run(ctx, state);
        return isLater(result) ? result : update(result);
      }
      declaration.onCancel?.(state);
      return update(ctx.t("Canceled. Nothing was changed."));
    },
  });
  return {
    ...answerButton,
    ask(ctx, state, question) {
      const key = crypto.randomUUID();
      questions.set(ctx, key, { userId: ctx.user.id, state }, timeout);
      const confirm = answerButton.view(
        ctx,
        { key, confirmed: true },
        { label: ctx.t.declared(label), style: "danger" },
      );
      const cancel = answerButton.view(ctx, { key, confirmed: false }, { label: ctx.t("Cancel") });
      return { ...toMessage(question), components: [cancelable ? row(confirm, cancel) : row(confirm)] };
    },
  };
}
