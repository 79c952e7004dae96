import * as z from "zod";
import type { Awaitable, MemberContext } from "../context.ts";
import type { Guards } from "../guards/guards.ts";
import { type Message, toMessage, update } from "../replies/reply.ts";
import { localMap } from "../storage/local.ts";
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
  /** Runs when the member confirms. The result replaces the question. */
  run(ctx: ComponentContext, state: z.output<State>): Awaitable<string | Message>;
  onCancel?(state: z.output<State>): void;
}

export interface Confirmation<State extends StateSchema = NoState> extends Component {
  ask(ctx: MemberContext, state: z.input<State>, question: string | Message): Message;
}

/**
 * Declares a question with Confirm and Cancel buttons. Only the member who was asked can answer, once, within 30
 * seconds. The guards are checked when they click.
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
  const { label = "Confirm", state: schema = noState } = declaration;
  const answerButton = button({
    ...declaration,
    state: z.object({ key: z.string(), confirmed: z.boolean() }),
    async run(ctx, { key, confirmed }) {
      const question = questions.get(ctx, key);
      if (!question) throw staleComponentError();
      if (question.userId !== ctx.user.id) throw wrongUserError();
      questions.delete(ctx, key);
      const state = schema.parse(question.state);
      if (confirmed) return update(await declaration.run(ctx, state));
      declaration.onCancel?.(state);
      return update(ctx.t("Canceled. Nothing was changed."));
    },
  });
  return {
    ...answerButton,
    ask(ctx, state, question) {
      const key = crypto.randomUUID();
      questions.set(ctx, key, { userId: ctx.user.id, state });
      const confirm = answerButton.view(
        ctx,
        { key, confirmed: true },
        { label: ctx.t.declared(label), style: "danger" },
      );
      const cancel = answerButton.view(ctx, { key, confirmed: false }, { label: ctx.t("Cancel") });
      return { ...toMessage(question), components: [row(confirm, cancel)] };
    },
  };
}
