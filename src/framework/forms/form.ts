import {
  type APILabelComponent,
  type APIModalInteractionResponseCallbackData,
  ComponentType,
} from "discord-api-types/v10";
import * as z from "zod";
import { waitAtMost } from "../../platform/timeout.ts";
import { button } from "../components/button.ts";
import {
  type Component,
  type ComponentContext,
  type ComponentDeclaration,
  type NoState,
  noState,
  row,
} from "../components/component.ts";
import {
  decodeState,
  encodeCustomId,
  type StateSchema,
  staleComponentError,
  withNonce,
} from "../components/custom-id.ts";
import type { Awaitable, MemberContext } from "../context.ts";
import { recordDeclaration } from "../declarations.ts";
import { reportFailure } from "../errors/failure.ts";
import type { Message, ModalReply, UpdateReply } from "../replies/reply.ts";
import { localMap } from "../storage/local.ts";
import { hour } from "../text/duration.ts";
import { type FormSchema, listFields, refreshEntry } from "./control.ts";
import { lookupTimeoutMs } from "./deleted-defaults.ts";
import { createInspection, type Entries, parseEntries } from "./values.ts";

interface Layout<Schema extends FormSchema> {
  readonly title: string;
  readonly fields: Schema;
}

type SavedValues = Readonly<Record<string, unknown>>;

export interface FormDeclaration<Schema extends FormSchema, State extends StateSchema>
  extends ComponentDeclaration<State> {
  /** The title and fields. Give a function if they depend on the state. */
  readonly layout: Layout<Schema> | ((ctx: MemberContext, state: z.output<State>) => Layout<Schema>);
  /**
   * The saved values that the form edits. A role or channel in them that was renamed or deleted is then not an error.
   */
  saved?(ctx: MemberContext, state: z.output<State>): SavedValues | undefined;
  run(
    ctx: ComponentContext,
    values: z.output<Schema>,
    state: z.output<State>,
  ): Awaitable<string | Message | UpdateReply>;
}

/** A declared form. List it under `components` in the manifest. */
export interface Form<Schema extends FormSchema, State extends StateSchema = NoState> extends Component {
  /**
   * Return the result from a command or component handler. Do so quickly, because a deferred reply cannot be a modal.
   */
  open(ctx: MemberContext, state: z.output<State>, prefill?: Partial<z.output<Schema>>): ModalReply;
}

/**
 * Declares a modal that is generated from its fields. If a submission fails, a button reopens it with everything that
 * the member entered.
 *
 * @example
 * const noteForm = form({
 *   name: "notes.add",
 *   layout: { title: "New note", fields: z.object({ text: field.paragraph("Text") }) },
 *   run: (ctx, { text }) => addNote(ctx, text),
 * });
 *
 * return noteForm.open(ctx, {});
 */
export function form<Schema extends FormSchema, State extends StateSchema = NoState>(
  declaration: FormDeclaration<Schema, State>,
): Form<Schema, State>;
export function form(declaration: FormDeclaration<FormSchema, StateSchema>): Form<FormSchema, StateSchema> {
  const { name, layout, state: stateSchema = noState } = declaration;
  recordDeclaration("component", name);
  const getLayout = typeof layout === "function" ? layout : () => layout;
  return {
    ...declaration,
    open(ctx, state, prefill = {}) {
      const shown = getLayout(ctx, state);
      const entries = listFields(shown.fields).map(({ key, control, defaultValue }) => {
        const value = prefill[key] ?? defaultValue;
        return [key, value === undefined ? undefined : control.toEntry(value, ctx.t)] as const;
      });
      return { modal: buildModal(ctx, encodeCustomId(ctx, name, stateSchema, state), shown, new Map(entries)) };
    },
    async prepare(ctx, modal) {
      const state = decodeState(ctx, stateSchema, modal.custom_id);
      const renamed = withCurrentNames(ctx, getLayout(ctx, state).fields, declaration.saved?.(ctx, state), modal);
      const components = (await waitAtMost(lookupTimeoutMs, renamed)) ?? modal.components;
      return { ...modal, custom_id: withNonce(ctx, modal.custom_id), components };
    },
    async accept(ctx, { data }) {
      if (!("components" in data)) throw staleComponentError();
      const state = decodeState(ctx, stateSchema, data.custom_id);
      const shown = getLayout(ctx, state);
      const inputs = data.components.flatMap(({ component }) => component ?? []);
      const entries: Entries = new Map(
        inputs.map((input) => [input.custom_id, input.values ?? input.value ?? undefined]),
      );
      return async () => {
        try {
          const values = await parseEntries(
            ctx,
            shown.fields,
            entries,
            data.resolved ?? {},
            declaration.saved?.(ctx, state),
          );
          return await declaration.run(ctx, values, state);
        } catch (error) {
          return offerRetry(ctx, error, buildModal(ctx, data.custom_id, shown, entries));
        }
      };
    },
  };
}

function buildModal(
  { t }: MemberContext,
  custom_id: string,
  { title, fields }: Layout<FormSchema>,
  entries: Entries,
): APIModalInteractionResponseCallbackData {
  const components = listFields(fields).map(
    ({ key, control, required }): APILabelComponent => ({
      type: ComponentType.Label,
      label: t.declared(control.label),
      description: control.hint && t.declared(control.hint),
      component: control.input({ custom_id: key, required, entry: entries.get(key), t }),
    }),
  );
  return { custom_id, title: t.declared(title), components };
}

function withCurrentNames(
  ctx: MemberContext,
  fields: FormSchema,
  saved: SavedValues | undefined,
  { components }: APIModalInteractionResponseCallbackData,
): Promise<APIModalInteractionResponseCallbackData["components"]> {
  const inspection = createInspection(ctx);
  const refreshed = components.map(async (part) => {
    if (part.type !== ComponentType.Label || part.component.type !== ComponentType.TextInput) return part;
    const input = part.component;
    const field = listFields(fields).find(({ key }) => key === input.custom_id);
    if (!field) return part;
    const value = await refreshEntry(field, input.value, { ...inspection, saved: saved?.[field.key] });
    return { ...part, component: { ...input, value } };
  });
  return Promise.all(refreshed);
}

const drafts = localMap<APIModalInteractionResponseCallbackData>("form-drafts", { lifetime: hour });

function offerRetry(ctx: MemberContext, error: unknown, draft: APIModalInteractionResponseCallbackData): Message {
  const key = crypto.randomUUID();
  drafts.set(ctx, key, draft);
  const retry = reopenForm.view(ctx, { key }, { label: ctx.t("Edit and try again"), style: "primary" });
  return { content: reportFailure(ctx, error), components: [row(retry)], private: true };
}

export const reopenForm = button({
  name: "form.reopen",
  state: z.object({ key: z.string() }),
  run(ctx, { key }) {
    const modal = drafts.get(ctx, key);
    if (!modal) throw staleComponentError();
    return { modal };
  },
});
