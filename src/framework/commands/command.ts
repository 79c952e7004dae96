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
 * Where a command works and runs:
 * - `server`, the default: in servers only, in the server's object.
 * - `anywhere`: the same, and in direct messages too, where it has no state. `isInServer` tells which.
 * - `stateless`: anywhere, answered by the Worker with no object or database.
 */
export type Scope = "server" | "anywhere" | "stateless";

type ContextOf<Where extends Scope> = Where extends "server" ? MemberContext : CallerContext;

/** Each hook is given the command's qualified name. */
export interface Hooks<Context extends CallerContext = CallerContext> {
  /** After the guards and arguments. It may refuse by throwing. */
  before?(ctx: Context, name: string): Awaitable<void>;
  /** After a success. Its own failure is only logged. */
  after?(ctx: Context, name: string): Awaitable<void>;
  /** After any refusal or failure. A message returned here replaces the usual one, and is private too. */
  onError?(ctx: Context, name: string, error: unknown): Awaitable<string | Message | undefined> | Awaitable<void>;
}

interface Behaviour<Context extends CallerContext> extends Guards<Context>, Hooks<Context> {
  readonly name: string;
  readonly description: string;
  /** Only the caller sees the reply. Declared, because Discord must know before a slow handler ends. */
  readonly private?: boolean;
}

/**
 * Lets the AI run the command for a member. With `confirm` it first waits for their approval. So does any other once
 * the model has read a web page or someone else's message, unless it is `readOnly`. One that `quotes` answers with such
 * a page.
 */
type ToolMark = true | { readonly confirm: true } | { readonly readOnly: true; readonly quotes?: true };

export interface CommandDeclaration<Declared extends Options, Where extends Scope> extends Behaviour<ContextOf<Where>> {
  readonly scope?: Where;
  readonly options?: Declared;
  readonly tool?: ToolMark;
  readonly typed?: PrefixHints;
  /** Throws a `UserError` for arguments that don't fit together. It runs before the cooldown and any confirmation. */
  validate?(args: Arguments<Declared>): void;
  run(ctx: ContextOf<Where>, args: Arguments<Declared>): Awaitable<CommandResult>;
}

/** A declaration with its own types erased, as the framework handles it. */
export interface Command extends Behaviour<CallerContext> {
  readonly type: ApplicationCommandType.ChatInput | ApplicationCommandType.User | ApplicationCommandType.Message;
  readonly scope: Scope;
  readonly options: Options;
  readonly tool?: ToolMark;
  readonly typed?: PrefixHints;
  validate?(args: Arguments<Options>): void;
  run(ctx: CallerContext, args: Arguments<Options>): Awaitable<CommandResult>;
}

export interface CommandGroup extends Guards {
  readonly name: string;
  readonly description: string;
  readonly typed?: GroupHints;
  readonly commands: readonly (Command | CommandGroup)[];
}

/** A slash command, or a subcommand when it is listed in a `group`. */
export function command<Declared extends Options = Record<never, never>, Where extends Scope = "server">(
  declaration: CommandDeclaration<Declared, Where>,
): Command {
  const { scope = "server", options = {} } = declaration;
  if (scope === "stateless" && declaration.cooldown) {
    throw new Error(`/${declaration.name} is stateless, so it has nowhere to count a cooldown`);
  }
  const erased: CommandDeclaration<Options, Scope> = declaration;
  return { ...erased, type: ApplicationCommandType.ChatInput, scope, options };
}

/** Subcommands under one name, in servers only. Groups nest once, as in `/role menu add`. */
export function group(declaration: CommandGroup): CommandGroup {
  return declaration;
}

interface ContextMenuDeclaration<Target> extends Behaviour<MemberContext> {
  run(ctx: MemberContext, target: Target): Awaitable<CommandResult>;
}

/** An entry in the Apps menu of a user. */
export function userCommand(declaration: ContextMenuDeclaration<Person>): Command {
  return { ...onTarget(declaration, option.user("The user")), type: ApplicationCommandType.User };
}

/** An entry in the Apps menu of a message. */
export function messageCommand(declaration: ContextMenuDeclaration<PostedMessage>): Command {
  const target = new Option({
    registration: { type: ApplicationCommandOptionType.String, description: "The message" },
    parse: resolveById(
      (_ctx, id, resolved) => resolved.messages?.[id],
      () => new UserError("That message has been deleted."),
    ),
  });
  return { ...onTarget(declaration, target), type: ApplicationCommandType.Message };
}

function onTarget<Target>(declaration: ContextMenuDeclaration<Target>, target: Option<Target>): Command {
  return command({ ...declaration, options: { target }, run: (ctx, args) => declaration.run(ctx, args.target) });
}
