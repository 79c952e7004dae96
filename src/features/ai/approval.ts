import { ApplicationCommandOptionType as Type } from "discord-api-types/v10";
import * as z from "zod";
import {
  type CommandInput,
  colors,
  confirmation,
  confirmationTimeout,
  type MemberContext,
  type Message,
  mention,
  plain,
  plainLine,
  type Route,
  staleComponentError,
} from "../../framework/index.ts";
import type { Presenter } from "./presenter.ts";

export type Decision = "approved" | "cancelled" | "expired";

/** In memory, like the answers that wait: after a restart there is nothing left to approve. */
const waiting = new Map<string, (decision: Decision) => void>();

export const approval = confirmation({
  name: "ai.approve",
  label: "Approve",
  state: z.object({ id: z.string(), title: z.string() }),
  run(ctx, { id, title }) {
    const decide = waiting.get(id);
    if (!decide) throw staleComponentError();
    decide("approved");
    return ctx.t("{user} approved `{title}`.", { user: mention.user(ctx.user.id), title });
  },
  onCancel: ({ id }) => waiting.get(id)?.("cancelled"),
});

export interface Proposal {
  readonly route: Route;
  readonly input: CommandInput;
  /** The input as the command's options read it. */
  readonly args: Readonly<Record<string, unknown>>;
}

/** Shows what would run, and waits for the member who asked. */
export async function seekApproval(ctx: MemberContext, presenter: Presenter, proposal: Proposal): Promise<Decision> {
  await presenter.flush();
  const id = crypto.randomUUID();
  const title = ctx.t.command(proposal.route.name);
  const { promise, resolve } = Promise.withResolvers<Decision>();
  waiting.set(id, resolve);
  const timer = setTimeout(() => resolve("expired"), confirmationTimeout);
  try {
    const messageId = await presenter.post(approval.ask(ctx, { id, title }, proposalView(ctx, proposal)));
    const decision = await promise;
    if (decision === "expired") {
      const content = ctx.t("`{title}` was not approved in time. Nothing has changed.", { title });
      await presenter.outlet.edit(messageId, { content });
    }
    return decision;
  } finally {
    clearTimeout(timer);
    waiting.delete(id);
  }
}

const named = z.object({ id: z.string(), username: z.string().optional(), name: z.string().nullish() });
const mentionsByType: Partial<Record<Type, (id: string) => string>> = {
  [Type.User]: mention.user,
  [Type.Role]: mention.role,
  [Type.Channel]: mention.channel,
};

/** Made from the declaration and the parsed arguments alone, so that a model cannot dress it up. */
function proposalView({ t, user }: MemberContext, { route, input, args }: Proposal): Message {
  const lines = Object.entries(route.command.options).map(([key, { spec }]) => {
    const name = t.option(key);
    const raw = input.values.get(key) ?? spec.fallback?.value;
    if (raw === undefined) {
      return t("**{name}**: left out ({meaning})", { name, meaning: t(spec.registration.description) });
    }
    const entity = named.safeParse(args[key]).data;
    const link = entity && mentionsByType[spec.registration.type]?.(entity.id);
    // A client shows the mention of someone that it has not seen as a bare number.
    return `**${name}**: ${link ? `${link} (${plainLine(entity.username ?? entity.name ?? "")})` : plain(String(raw).replace(/\s+/g, " "))}`;
  });
  return {
    content: t("{user}, shall I run this as you? You have {time}.", {
      user: mention.user(user.id),
      time: { duration: confirmationTimeout },
    }),
    embeds: [
      {
        title: t.command(route.name),
        description: [t(route.command.description), ...lines].join("\n"),
        color: colors.caution,
      },
    ],
  };
}
