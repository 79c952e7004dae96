import {
  type APIChannelSelectComponent,
  type APIMentionableSelectComponent,
  type APIRoleSelectComponent,
  type APISelectMenuComponent,
  type APISelectMenuOption,
  type APIStringSelectComponent,
  type APIUserSelectComponent,
  ComponentType,
} from "discord-api-types/v10";
import type * as z from "zod";
import { findChannel, findMentionable, findRole, findUser } from "../commands/lookup.ts";
import type { Awaitable } from "../context.ts";
import { recordDeclaration } from "../declarations.ts";
import type { Channel, Mentionable, Person, Role } from "../entities.ts";
import type { Resolved } from "../interactions/interaction.ts";
import type { Reply } from "../replies/reply.ts";
import type { HasStorage } from "../storage/local.ts";
import {
  type Component,
  type ComponentContext,
  type ComponentDeclaration,
  type NoState,
  noState,
} from "./component.ts";
import { decodeState, encodeCustomId, type StateSchema, staleComponentError } from "./custom-id.ts";
import { toComponentEmoji } from "./emoji.ts";

interface SelectDeclaration<State extends StateSchema, Value> extends ComponentDeclaration<State> {
  run(ctx: ComponentContext, chosen: Value[], state: z.output<State>): Awaitable<Reply>;
}

/** A string menu's options take an emoji in the same forms as a button. */
type MenuOption = Omit<APISelectMenuOption, "emoji"> & { readonly emoji?: string | APISelectMenuOption["emoji"] };

type Appearance<Menu> = Omit<Menu, "type" | "custom_id" | "options"> &
  (Menu extends APIStringSelectComponent ? { options: readonly MenuOption[] } : { options?: never });

export interface Select<Menu extends APISelectMenuComponent, State extends StateSchema = NoState> extends Component {
  /** Renders the menu for a message. It needs an action row to itself. */
  view(ctx: HasStorage, state: z.input<State>, appearance: Appearance<Menu>): APISelectMenuComponent;
}

type SelectBuilder<Menu extends APISelectMenuComponent, Value> = <State extends StateSchema = NoState>(
  declaration: SelectDeclaration<State, Value>,
) => Select<Menu, State>;

function createSelectBuilder<Menu extends APISelectMenuComponent, Value>(
  type: Menu["type"],
  find: (ctx: ComponentContext, value: string, resolved?: Resolved) => Awaitable<Value | undefined>,
): SelectBuilder<Menu, Value> {
  return (declaration: SelectDeclaration<StateSchema, Value>): Select<Menu, StateSchema> => {
    const { name, state: schema = noState } = declaration;
    recordDeclaration("component", name);
    return {
      ...declaration,
      view(ctx, state, appearance) {
        const options = appearance.options?.map((option) => ({ ...option, emoji: toComponentEmoji(option.emoji) }));
        const custom_id = encodeCustomId(ctx, name, schema, state);
        return { ...appearance, ...(options && { options }), type, custom_id } as APISelectMenuComponent;
      },
      async accept(ctx, { data }) {
        if (!("values" in data) || data.component_type !== type) throw staleComponentError();
        const state = decodeState(ctx, schema, data.custom_id);
        const found = await Promise.all(data.values.map((value) => find(ctx, value, data.resolved)));
        const chosen = found.filter((value) => value !== undefined);
        return async () => declaration.run(ctx, chosen, state);
      },
    };
  };
}

/**
 * Declares one of Discord's five kinds of select menu. The handler receives the chosen values, with users, roles and
 * channels already looked up.
 *
 * @example
 * const pickRole = select.role({
 *   name: "colors.pick",
 *   run: ({ t }, roles) => t("You picked {count}.", { count: roles.length }),
 * });
 */
export const select = {
  string: createSelectBuilder<APIStringSelectComponent, string>(ComponentType.StringSelect, (_ctx, value) => value),
  user: createSelectBuilder<APIUserSelectComponent, Person>(ComponentType.UserSelect, findUser),
  role: createSelectBuilder<APIRoleSelectComponent, Role>(ComponentType.RoleSelect, findRole),
  channel: createSelectBuilder<APIChannelSelectComponent, Channel>(ComponentType.ChannelSelect, findChannel),
  mentionable: createSelectBuilder<APIMentionableSelectComponent, Mentionable>(
    ComponentType.MentionableSelect,
    findMentionable,
  ),
};
