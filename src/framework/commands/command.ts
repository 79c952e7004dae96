import { ApplicationCommandOptionType, ApplicationCommandType } from "discord-api-types/v10";
import type { Awaitable, CallerContext, MemberContext } from "../context.ts";
import type { Person, PostedMessage } from "../entities.ts";
import { UserError } from "../errors/user-error.ts";
import type { Guards } from "../guards/guards.ts";
import type { CommandResult, Message } from "../replies/reply.ts";
import { type Arguments, Option, type Options } from "./option.ts";
import { option, resolveById } from "./options.ts";
import type { GroupHints, PrefixHints } from "./prefix.ts";

/**
 * Where a command is available, and where it runs:
 * - `server` (the default): only in servers. It runs in the server's object.
 * - `anywhere`: also in direct messages, where it has no state. Use `isInServer` to tell the two apart.
 * - `stateless`: everywhere. The Worker answers it directly, without an object or the database.
 */
export type Scope = "server" | "anywhere" | "stateless";

type ScopeContext<Where extends Scope> = Where extends "server" ? MemberContext : CallerContext;

/** Callbacks that run around a command. Each receives the command's qualified name, such as `stock buy`. */
export interface Hooks<Context extends CallerContext = CallerContext> {
  /** Runs after the guards have passed and the arguments are parsed. Throw to refuse the command. */
  before?(ctx: Context, name: string): Awaitable<void>;
  /** Runs after the command succeeds, with what it returned. If it throws, the error is only logged. */
  after?(ctx: Context, name: string, result: CommandResult): Awaitable<void>;
  /** Runs after a refusal or failure. Return a message to replace the default one. It is always ephemeral. */
  onError?(ctx: Context, name: string, error: unknown): Awaitable<string | Message | undefined> | Awaitable<void>;
}

/** How a command or a group is presented to members. */
interface Described {
  readonly name: string;
  /** One line of up to 100 characters, which Discord shows in its command picker. */
  readonly description: string;
  /** A longer explanation in Discord's markdown, such as examples. `/help` shows it below the description. */
  readonly help?: string;
  /**
   * Leaves it out of the lists and suggestions of `/help`, which then explains it only when given its exact name.
   * Discord's picker still offers it, so use guards to keep members from running it.
   */
  readonly hidden?: boolean;
}

interface CommandBase<Context extends CallerContext> extends Described, Guards<Context>, Hooks<Context> {
  /** Makes the reply ephemeral. It is declared up front because a slow handler is deferred before it returns. */
  readonly private?: boolean;
}

/**
 * Lets the AI run the command for a member. With `confirm`, the member must always approve it first. Other commands
 * need approval once the model has read untrusted text, such as a web page, unless they are `readOnly`. Set `quotes` if
 * the command's own reply contains untrusted text.
 */
type ToolOptions = true | { readonly confirm: true } | { readonly readOnly: true; readonly quotes?: true };

/** Other ways in which members refer to a command or a group. */
interface AlternativeForms<Hints> {
  /**
   * Other names that members may look it up by in `/help`, in lowercase, such as what other bots call it. Unlike a
   * prefix alias, a synonym never runs the command, so it can't collide with a custom command or another bot.
   */
  readonly synonyms?: readonly string[];
  /** Settings for its prefix form, such as aliases. */
  readonly prefix?: Hints;
  /** @deprecated Use `prefix`. */
  readonly typed?: Hints;
}

export interface CommandDeclaration<Declared extends Options, Where extends Scope>
  extends CommandBase<ScopeContext<Where>>,
    AlternativeForms<PrefixHints> {
  readonly scope?: Where;
  readonly options?: Declared;
  readonly tool?: ToolOptions;
  /**
   * Throws a `UserError` if the arguments conflict with each other. It runs before the cooldown and any confirmation.
   */
  validate?(args: Arguments<Declared>): void;
  run(ctx: ScopeContext<Where>, args: Arguments<Declared>): Awaitable<CommandResult>;
}

/** A declared command with its argument types erased, so that the framework can handle all commands alike. */
export interface Command extends CommandBase<CallerContext>, AlternativeForms<PrefixHints> {
  readonly type: ApplicationCommandType.ChatInput | ApplicationCommandType.User | ApplicationCommandType.Message;
  readonly scope: Scope;
  readonly options: Options;
  readonly tool?: ToolOptions;
  validate?(args: Arguments<Options>): void;
  run(ctx: CallerContext, args: Arguments<Options>): Awaitable<CommandResult>;
}

export interface CommandGroup extends Described, Guards, AlternativeForms<GroupHints> {
  /** Makes the reply of every subcommand ephemeral. */
  readonly private?: boolean;
  readonly commands: readonly (Command | CommandGroup)[];
}

/**
 * Declares a slash command, or a subcommand if it is listed in a `group`. The declaration also provides its help text,
 * its prefix form and, optionally, an AI tool.
 *
 * @example
 * export const greet = command({
 *   name: "greet",
 *   description: "Say hello to someone",
 *   options: { user: option.user("Who to greet") },
 *   run: ({ t }, { user }) => t("Hello, {name}!", { name: mention.user(user.id) }),
 * });
 */
export function command<Declared extends Options = Record<never, never>, Where extends Scope = "server">(
  declaration: CommandDeclaration<Declared, Where>,
): Command {
  const { scope = "server", options = {} } = declaration;
  if (scope === "stateless" && declaration.cooldown) {
    throw new Error(`/${declaration.name} is stateless, so it has nowhere to count a cooldown`);
  }
  const erased: CommandDeclaration<Options, Scope> = declaration;
  return { ...withDeprecatedKey(erased), type: ApplicationCommandType.ChatInput, scope, options };
}

/**
 * Groups subcommands under one name. Groups work only in servers, and can be nested once, as in `/role menu add`.
 *
 * @example
 * export const tag = group({ name: "tag", description: "Manage saved replies", commands: [add, remove] });
 */
export function group(declaration: CommandGroup): CommandGroup {
  const commands = declaration.private ? declaration.commands.map(makePrivate) : declaration.commands;
  return { ...withDeprecatedKey(declaration), commands };
}

function makePrivate(node: Command | CommandGroup): Command | CommandGroup {
  return "commands" in node ? group({ ...node, private: true }) : { ...node, private: true };
}

/** Keeps `prefix` and its deprecated name equal, so that either can be declared and either can be read. */
function withDeprecatedKey<Declaration extends AlternativeForms<unknown>>(declaration: Declaration): Declaration {
  const hints = declaration.prefix ?? declaration.typed;
  return { ...declaration, prefix: hints, typed: hints };
}

interface ContextMenuDeclaration<Target> extends CommandBase<MemberContext> {
  run(ctx: MemberContext, target: Target): Awaitable<CommandResult>;
}

/** Declares a command for the Apps menu that opens when you right-click a user. */
export function userCommand(declaration: ContextMenuDeclaration<Person>): Command {
  return { ...buildContextMenuCommand(declaration, option.user("The user")), type: ApplicationCommandType.User };
}

/** Declares a command for the Apps menu that opens when you right-click a message. */
export function messageCommand(declaration: ContextMenuDeclaration<PostedMessage>): Command {
  const target = new Option({
    registration: { type: ApplicationCommandOptionType.String, description: "The message" },
    parse: resolveById(
      (_ctx, id, resolved) => resolved.messages?.[id],
      () => new UserError("That message has been deleted."),
    ),
  });
  return { ...buildContextMenuCommand(declaration, target), type: ApplicationCommandType.Message };
}

function buildContextMenuCommand<Target>(declaration: ContextMenuDeclaration<Target>, target: Option<Target>): Command {
  return command({ ...declaration, options: { target }, run: (ctx, args) => declaration.run(ctx, args.target) });
}
