import * as z from "zod";
import { button } from "../components/button.ts";
import { row, wrongUserError } from "../components/component.ts";
import { staleComponentError } from "../components/custom-id.ts";
import type { GuildContext } from "../context.ts";
import { reportFailure } from "../errors/failure.ts";
import { isRefusal } from "../errors/user-error.ts";
import { localMap } from "../storage/local.ts";
import { day, hour } from "../text/duration.ts";
import { mention } from "../text/markdown.ts";
import type { FileToSend, Message, ModalReply } from "./reply.ts";

interface HiddenReply {
  readonly userId: string;
  readonly message: Omit<Message, "files">;
  readonly files: readonly (Omit<FileToSend, "data"> & { readonly data: string | number[] })[];
}

const hiddenReplies = localMap<HiddenReply>("sealed-replies", { lifetime: hour });

const hiddenForms = localMap<ModalReply & { userId: string }>("sealed-forms", { lifetime: hour });
/** By ID, the public messages whose button has opened a command's form. The form's answer must not replace them. */
export const formOffers = localMap<true>("form-offers", { lifetime: day });

export const revealForm = button({
  name: "reveal.form",
  state: z.object({ key: z.string() }),
  run(ctx, { key }) {
    const found = hiddenForms.get(ctx, key);
    if (!found || !ctx.messageId) throw staleComponentError();
    if (found.userId !== ctx.user.id) throw wrongUserError();
    formOffers.set(ctx, ctx.messageId, true);
    return { modal: found.modal };
  },
});

export const reveal = button({
  name: "reveal",
  state: z.object({ key: z.string() }),
  private: true,
  run(ctx, { key }) {
    const found = hiddenReplies.get(ctx, key);
    if (!found) throw staleComponentError();
    if (found.userId !== ctx.user.id) throw wrongUserError();
    const files = found.files.map(({ data, ...file }) => ({
      ...file,
      data: typeof data === "string" ? data : new Uint8Array(data),
    }));
    return { ...found.message, files };
  },
});

/** Only an interaction can be answered privately, so this returns a public message with a button that reveals it. */
export function hideBehindButton(ctx: GuildContext, userId: string, { files = [], ...message }: Message): Message {
  const key = crypto.randomUUID();
  const kept = files.map(({ data, ...file }) => ({ ...file, data: typeof data === "string" ? data : [...data] }));
  hiddenReplies.set(ctx, key, { userId, message, files: kept });
  return {
    content: ctx.t("Only {user} can view this reply.", { user: mention.user(userId) }),
    components: [row(reveal.view(ctx, { key }, { label: ctx.t("Show reply") }))],
  };
}

/** A refusal is shown in the channel, like the request. Only the member may see the details of an outage or a bug. */
export function buildChannelFailure(ctx: GuildContext, userId: string, error: unknown): Message {
  const content = reportFailure(ctx, error);
  if (isRefusal(error)) return { content };
  const notice = ctx.t("That didn't work. Only {user} can see the details.", { user: mention.user(userId) });
  return { ...hideBehindButton(ctx, userId, { content }), content: notice };
}

/** Like `hideBehindButton`, for a form, which only an interaction can open. */
export function hideFormBehindButton(ctx: GuildContext, userId: string, { modal }: ModalReply): Message {
  const key = crypto.randomUUID();
  hiddenForms.set(ctx, key, { userId, modal });
  return {
    content: ctx.t("Only {user} can view this reply.", { user: mention.user(userId) }),
    components: [row(revealForm.view(ctx, { key }, { label: ctx.t("Open form"), style: "primary" }))],
  };
}
