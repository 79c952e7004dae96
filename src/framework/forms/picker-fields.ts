import {
  type APISelectMenuComponent,
  ChannelType,
  ComponentType,
  SelectMenuDefaultValueType as Kind,
} from "discord-api-types/v10";
import * as z from "zod";
import { snowflake } from "../entities.ts";
import { UserError } from "../errors/user-error.ts";
import { assertUsableChannel, isChannelDeleted } from "../guards/channels.ts";
import type { Permission } from "../guards/permissions.ts";
import { assertGrantable, roleExists } from "../guards/role-hierarchy.ts";
import type { RoleAccess } from "../members/role-uses.ts";
import { mention } from "../text/markdown.ts";
import { entryToList, type InputProps, type Inspection, withControl } from "./control.ts";

export interface FieldOptions {
  readonly hint?: string;
}

export interface ChannelFieldOptions extends FieldOptions {
  /** Defaults to text and announcement channels. */
  readonly types?: readonly ChannelType[];
  /** The permissions that the bot needs in the channel. */
  readonly needs?: readonly Permission[];
}

export interface RoleFieldOptions extends FieldOptions {
  /** The bot will assign the role, so both the bot and the member who picks it must be able to manage it. */
  readonly grantable?: boolean;
  /** How members get the role. Any value but `staff` implies `grantable`, and refuses a staff role. */
  readonly access?: RoleAccess;
  /** Throws a `UserError` if this member may not add the role. Roles that are already saved aren't checked again. */
  inspectNew?(roleId: string, inspection: Inspection): Promise<void>;
}

/** The permissions that the bot needs to post embeds in a channel. */
export const postingPermissions: readonly Permission[] = ["SendMessages", "EmbedLinks"];

const maxPicks = 25;

type MenuBase = Pick<APISelectMenuComponent, "custom_id" | "required" | "min_values" | "max_values">;

interface Picker {
  menu(base: MenuBase, ids: string[]): APISelectMenuComponent;
  show(id: string): string;
  inspect?(id: string, inspection: Inspection): Promise<void>;
  isDeleted?(id: string, inspection: Inspection): Promise<boolean>;
  readonly access?: RoleAccess;
}

function channelPicker({
  types = [ChannelType.GuildText, ChannelType.GuildAnnouncement],
  needs,
}: ChannelFieldOptions): Picker {
  return {
    menu: (base, ids) => ({
      ...base,
      type: ComponentType.ChannelSelect,
      channel_types: [...types],
      default_values: ids.map((id) => ({ id, type: Kind.Channel })),
    }),
    show: mention.channel,
    isDeleted: (id, { ctx }) => isChannelDeleted(ctx, id),
    async inspect(id, { ctx, fetchHierarchy, actor }) {
      if (needs) await assertUsableChannel(ctx, await fetchHierarchy(), id, needs, actor);
    },
  };
}

function rolePicker({
  access,
  inspectNew,
  grantable = access !== undefined && access !== "staff",
}: RoleFieldOptions): Picker {
  return {
    menu: (base, ids) => ({
      ...base,
      type: ComponentType.RoleSelect,
      default_values: ids.map((id) => ({ id, type: Kind.Role })),
    }),
    show: mention.role,
    access,
    isDeleted: async (id, { fetchHierarchy }) => !roleExists(await fetchHierarchy(), id),
    async inspect(id, inspection) {
      const { fetchHierarchy, actor, saved } = inspection;
      if (grantable) assertGrantable(await fetchHierarchy(), id, actor);
      if (actor && ![saved].flat().includes(id)) await inspectNew?.(id, inspection);
    },
  };
}

function userPicker(_look: FieldOptions): Picker {
  return {
    menu: (base, ids) => ({
      ...base,
      type: ComponentType.UserSelect,
      default_values: ids.map((id) => ({ id, type: Kind.User })),
    }),
    show: mention.user,
  };
}

function buildMenu(picker: Picker, { custom_id, required, entry }: InputProps, max: number): APISelectMenuComponent {
  return picker.menu({ custom_id, required, min_values: Number(required), max_values: max }, entryToList(entry));
}

async function inspectPick(picker: Picker, id: string, wasSaved: boolean, inspection: Inspection): Promise<void> {
  try {
    await picker.inspect?.(id, inspection);
  } catch (error) {
    const wasDeleted = error instanceof UserError && wasSaved && (await picker.isDeleted?.(id, inspection));
    if (!wasDeleted) throw error;
  }
}

function singlePickerField<Options extends FieldOptions>(
  createPicker: (options: Partial<Options>) => Picker,
): (label: string, options?: Options) => z.ZodString {
  return (label, options) => {
    const picker = createPicker(options ?? {});
    return withControl(snowflake.describe(label), {
      label,
      hint: options?.hint,
      input: (slot) => buildMenu(picker, slot, 1),
      toEntry: (id) => [id],
      fromEntry: (entry) => entryToList(entry)[0],
      show: picker.show,
      inspect: (id, inspection) => inspectPick(picker, id, id === inspection.saved, inspection),
      isDeleted: picker.isDeleted,
      roles: picker.access && { access: picker.access, ids: (id) => [id] },
    });
  };
}

function multiPickerField<Options extends FieldOptions>(
  createPicker: (options: Partial<Options>) => Picker,
): (label: string, options?: Options & { readonly max?: number }) => z.ZodArray<z.ZodString> {
  return (label, options) => {
    const picker = createPicker(options ?? {});
    const max = options?.max ?? maxPicks;
    return withControl(z.array(snowflake).max(max), {
      label,
      hint: options?.hint,
      input: (slot) => buildMenu(picker, slot, max),
      toEntry: (ids) => ids,
      fromEntry: entryToList,
      show: (ids) => ids.map(picker.show).join(", "),
      async inspect(ids, inspection) {
        for (const id of ids) await inspectPick(picker, id, inspection.saved?.includes(id) ?? false, inspection);
      },
      roles: picker.access && { access: picker.access, ids: (ids) => ids },
    });
  };
}

/** The values of these fields are IDs. */
export const pickerFields = {
  channel: singlePickerField<ChannelFieldOptions>(channelPicker),
  channels: multiPickerField<ChannelFieldOptions>(channelPicker),
  role: singlePickerField<RoleFieldOptions>(rolePicker),
  roles: multiPickerField<RoleFieldOptions>(rolePicker),
  user: singlePickerField<FieldOptions>(userPicker),
  users: multiPickerField<FieldOptions>(userPicker),
};
