import { type AppContext, type Awaitable, type GuildContext, UserError } from "edgewise";
import * as z from "zod";
import { toUserError } from "./errors.ts";
import type { ToolResult } from "./results.ts";

export interface ToolCall {
  readonly name: string;
  readonly args: Readonly<Record<string, unknown>>;
}

/**
 * - `reads` changes nothing. Only these tools are available in read-only mode.
 * - `reveals` changes nothing either, but returns credentials that allow changes.
 * - `adds` creates something, or makes a change that is easy to undo.
 * - `destroys` deletes or overwrites something, or acts against a member.
 */
type Effect = "reads" | "reveals" | "adds" | "destroys";

interface Declaration<Context, Shape extends z.ZodRawShape> {
  /** Users' prompts depend on the name and on the parameters' names, so they must never change. */
  readonly name: string;
  readonly description: string;
  readonly effect: Effect;
  readonly input: Shape;
  run(ctx: Context, args: z.output<z.ZodObject<Shape>>): Awaitable<ToolResult>;
}

interface Runnable<Context> extends Omit<Declaration<Context, z.ZodRawShape>, "run"> {
  run(ctx: Context, args: ToolCall["args"]): Promise<ToolResult>;
}

/** Something that an MCP client can call. */
export type Tool =
  (Runnable<GuildContext> & { readonly scope: "server" }) | (Runnable<AppContext> & { readonly scope: "bot" });

declare module "../../framework/feature.ts" {
  interface Feature {
    /** The tools that it adds to the MCP server. Build them with `edgewise/mcp`. */
    readonly mcpTools?: readonly Tool[];
  }
}

/**
 * Declares a tool that acts on one server, and runs in that server's object. List it under `mcpTools` in the manifest.
 *
 * @example
 * const getKarma = serverTool({
 *   name: "karma_get",
 *   description: "Get a member's karma",
 *   effect: "reads",
 *   input: { user_id: z.string() },
 *   run(ctx, { user_id }) {
 *     const points = karma.get(ctx, user_id);
 *     return { text: `${points} points`, data: { points } };
 *   },
 * });
 */
export function serverTool<Shape extends z.ZodRawShape>(declaration: Declaration<GuildContext, Shape>): Tool {
  return { ...toRunnable(declaration), scope: "server" };
}

/** Declares a tool that does not act on any particular server. */
export function botTool<Shape extends z.ZodRawShape>(declaration: Declaration<AppContext, Shape>): Tool {
  return { ...toRunnable(declaration), scope: "bot" };
}

function toRunnable<Context, Shape extends z.ZodRawShape>(declaration: Declaration<Context, Shape>): Runnable<Context> {
  return {
    ...declaration,
    async run(ctx, args) {
      try {
        return await declaration.run(ctx, parseArguments(z.strictObject(declaration.input), args));
      } catch (error) {
        throw toUserError(error, declaration.effect === "adds" || declaration.effect === "destroys");
      }
    },
  };
}

export function parseArguments<Output>(schema: z.ZodType<Output>, args: ToolCall["args"]): Output {
  // Models send null for arguments that they mean to omit.
  const parsed = schema.safeParse(Object.fromEntries(Object.entries(args).filter(([, value]) => value !== null)));
  if (parsed.success) return parsed.data;
  throw new UserError("Invalid arguments:\n{problems}", { problems: z.prettifyError(parsed.error) });
}
