import { type APIApplicationCommandOption, ApplicationCommandType } from "discord-api-types/v10";
import { hour, minute } from "../../platform/time-units.ts";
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
    const notes = [!option.required && t("optional"), formatBounds(t, option)].filter(Boolean).join(", ");
    const line = `\`${t.option(option.name)}\`${notes && ` (${notes})`}: ${t.declared(option.description)}`;
    const choices = "choices" in option && option.choices?.map(({ name }) => t.declared(name)).join(", ");
    return choices ? `${line}. ${t("Choices: {choices}", { choices })}` : line;
  });
}

function formatBounds(t: Translate, option: APIApplicationCommandOption): string | undefined {
  const min = "min_value" in option ? option.min_value : undefined;
  const max = "max_value" in option ? option.max_value : undefined;
  if (min === undefined) return max === undefined ? undefined : t("at most {max}", { max });
  return max === undefined ? t("at least {min}", { min }) : t("{min} to {max}", { min, max });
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
            window: formatWindow(t, cooldown.window),
            per: t.declared(cooldown.per),
          },
        ),
    ];
    return rules.filter((rule) => typeof rule === "string");
  });
}

/** Formats the length of a cooldown to follow "every", as in "every minute" and "every 5 minutes". */
function formatWindow(t: Translate, window: number): string {
  if (window === minute) return t("minute");
  return window === hour ? t("hour") : t.duration(window);
}
