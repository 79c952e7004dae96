import { day, hour, minute, parseDuration, second, UserError } from "edgewise";
import { type Sections, SWITCHES } from "../settings/store.ts";
import type { OldConfig } from "./config-format.ts";

interface Reader {
  note(text: string): void;
  /** Reads a text file that config.toml refers to. */
  readText(name: string): string | undefined;
}

/** The config.toml key behind each setting that can fail validation, so that the error points to the right line. */
export const SOURCE_KEYS: Readonly<Record<string, string>> = {
  "typed.prefix": "command_prefix",
  "server.timeZone": "timezone",
  "minecraft.restrictedRole": "minecraft.chargeback_config.restricted_role",
};

const FEATURE_IDS = { auto_role: "auto-role", join_role: "join-roles", welcome: "welcome", minecraft: "minecraft" };

export function convertSettings(config: OldConfig, reader: Reader): Sections {
  const { command_prefix, command_root, join_role, welcome } = config;
  if (config.bot_name) reader.note("bot_name has no equivalent in Edgewise, which uses the bot's Discord name.");
  if (command_root === "" && /[\p{L}\p{N}]$/u.test(command_prefix)) {
    reader.note("command_prefix ends in a letter or digit, so members now need to type a space after it.");
  }
  const prompt = welcome && reader.readText(welcome.prompt_file);
  return {
    typed: { prefix: (command_prefix + command_root).trim() },
    server: { timeZone: config.timezone },
    ai: { personality: reader.readText(config.personality_file) },
    "join-roles": { roles: join_role && [join_role.role] },
    welcome: { channel: welcome?.channel, prompt },
    ...convertAutoRole(config, reader),
    ...convertMinecraft(config, reader),
    [SWITCHES]: convertSwitches(
      { ...config, features: { ...config.features, welcome: config.features.welcome && !!prompt } },
      reader,
    ),
  };
}

/** In Edgewise a feature is on once it is set up, so we only need to turn off those that were set up but disabled. */
function convertSwitches(config: OldConfig, { note }: Reader): Record<string, boolean> {
  const switches: Record<string, boolean> = {};
  for (const name of ["auto_role", "join_role", "welcome", "minecraft"] as const) {
    if (config.features[name] && !config[name])
      note(`features.${name} is on, but there's no [${name}] section, so the feature isn't set up.`);
    if (!config.features[name] && config[name]) switches[FEATURE_IDS[name]] = false;
  }
  return switches;
}

function convertAutoRole({ auto_role: old }: OldConfig, reader: Reader): Sections {
  if (!old) return {};
  if (old.from_role === old.to_role) {
    reader.note("Skipped auto_role because from_role and to_role are the same.");
    return {};
  }
  return {
    "auto-role": {
      fromRole: old.from_role,
      toRole: old.to_role,
      needs: old.require_all ? "both" : "either",
      minAge: clamp("auto_role.min_age", parseMinAge(old.min_age, reader), [minute, 365 * day], reader),
      minMessages: clamp("auto_role.min_messages", old.min_messages, [1, 1_000_000], reader),
    },
  };
}

function parseMinAge(text: string, { note }: Reader): number {
  try {
    return parseDuration(text, { min: 0 });
  } catch (error) {
    if (!(error instanceof UserError)) throw error;
    note("auto_role.min_age isn't a valid duration of up to 365d, so it was set to the old bot's default of 3d.");
    return 3 * day;
  }
}

function convertMinecraft({ minecraft: old }: OldConfig, reader: Reader): Sections {
  if (!old) return {};
  const { note } = reader;
  const { donator_sync_config: sync, chargeback_config: chargeback } = old;
  const sections: Sections = {};
  if (!old.verify)
    note(
      "minecraft.verify = false has no equivalent in Edgewise. Hide /verify in Server Settings → Integrations instead.",
    );
  if (old.donator_sync && sync) {
    sections["minecraft.donators"] = {
      tiers: [
        { tier: "supporter", roleId: sync.supporter_role },
        { tier: "premium", roleId: sync.premium_role },
      ],
      interval: clamp("check_interval", sync.check_interval * second, [10 * second, hour], reader),
    };
  } else if (old.donator_sync || sync)
    note("Skipped donator sync because it needs both donator_sync = true and a donator_sync_config section.");
  if (old.chargeback && chargeback) {
    const { staff_channel, restricted_role, staff_roles } = chargeback;
    sections.minecraft = { staffChannel: staff_channel, restrictedRole: restricted_role, staffRoles: staff_roles };
    note("Point the Minecraft plugin's chargeback webhook at the Worker's /webhook/chargeback.");
    if (staff_roles.length === 0)
      note("staff_roles is empty. In Edgewise, that means anyone with the required permission can handle chargebacks.");
  } else if (old.chargeback || chargeback)
    note("Skipped chargebacks because they need both chargeback = true and a chargeback_config section.");
  return sections;
}

function clamp(key: string, value: number, [min, max]: [number, number], { note }: Reader): number {
  if (value < min) note(`${key} was raised to the minimum that Edgewise allows.`);
  if (value > max) note(`${key} was lowered to the maximum that Edgewise allows.`);
  return Math.min(Math.max(value, min), max);
}
