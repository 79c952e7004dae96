import { ApplicationCommandType } from "discord-api-types/v10";
import type { Translate } from "../services/translate.ts";
import { sortOptions } from "./registration.ts";
import type { Route } from "./route.ts";

// Describes commands, for both /help and the generated reference.

/** Returns the English title: `/stock buy`, or the name of a context menu command. */
export function formatCommandTitle({ name, command }: Route): string {
  return command.type === ApplicationCommandType.ChatInput ? `/${name}` : command.name;
}

/** Formats an argument for a usage line: `<user>` if it is required, and `[reason]` if it is optional. */
export function formatArgument(label: string, isRequired: boolean | undefined): string {
  return isRequired ? `<${label}>` : `[${label}]`;
}

/** Returns a usage line such as `/ban <user> [duration]`, or where to find a context menu command. */
export function formatUsage(t: Translate, route: Route): string {
  const { type } = route.command;
  const name = t.command(route.name);
  if (type === ApplicationCommandType.User) return t("Right-click a user → Apps → {name}", { name });
  if (type === ApplicationCommandType.Message) return t("Right-click a message → Apps → {name}", { name });
  const options = sortOptions(route.command).map((option) => formatArgument(t.option(option.name), option.required));
  return [name, ...options].join(" ");
}

/** Describes each option on its own line, with its choices and bounds. */
export function formatOptionLines(t: Translate, { command }: Route): string[] {
  if (command.type !== ApplicationCommandType.ChatInput) return [];
  return sortOptions(command).map((option) => {
    const notes = [
      !option.required && t("optional"),
      "choices" in option && option.choices?.map(({ name: label }) => t.declared(label)).join(", "),
      "min_value" in option && option.min_value !== undefined && t("at least {min}", { min: option.min_value }),
      "max_value" in option && option.max_value !== undefined && t("at most {max}", { max: option.max_value }),
    ].filter(Boolean);
    return `\`${t.option(option.name)}\`: ${t.declared(option.description)}${notes.length > 0 ? ` (${notes.join("; ")})` : ""}`;
  });
}

/** Describes each of the command's guards in a sentence, such as the permissions that it needs. */
export function formatRequirements(t: Translate, { guards }: Route): string[] {
  return guards.flatMap(({ permissions, botPermissions, ownerOnly, nsfw, companion, cooldown }) => {
    const rules = [
      permissions && t("You need {permissions}.", { permissions: { permissions } }),
      companion && t("Requires the bot's live connection to Discord."),
      botPermissions && t("The bot needs {permissions}.", { permissions: { permissions: botPermissions } }),
      ownerOnly && t("Only the bot's owner can use this."),
      nsfw && t("Only works in age-restricted channels."),
      cooldown &&
        t.plural(
          cooldown.uses,
          "Can be used once every {window} per {per}.",
          "Can be used {count} times every {window} per {per}.",
          {
            window: { duration: cooldown.window },
            per: t.declared(cooldown.per),
          },
        ),
    ];
    return rules.filter((rule) => typeof rule === "string");
  });
}
