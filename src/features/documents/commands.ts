import { colors, command, group, mention, plainLine, savedOption } from "edgewise";
import { documentForm, managerGuards, renderLimit } from "./components/form.ts";
import { getNextPostTime, postDocumentJob, postNow } from "./jobs.ts";
import { savedDocuments, unknownDocumentError } from "./store.ts";
import { formatDocument } from "./views.ts";

const document = savedOption("The name of the document", { list: savedDocuments.get, unknown: unknownDocumentError });

const add = command({
  name: "add",
  description: "Schedule a weekly post of a PDF or image from a URL",
  run: (ctx) => documentForm.open(ctx, { id: "" }),
});

const edit = command({
  name: "edit",
  description: "Edit a scheduled document",
  options: { document },
  run: (ctx, { document: { id, roleId, weekday, minutes, ...values } }) =>
    documentForm.open(ctx, { id }, { ...values, when: { weekday, minutes }, roleId: roleId ?? undefined }),
});

const list = command({
  name: "list",
  description: "List the scheduled documents in the order they're due",
  async run(ctx) {
    const lines = (await savedDocuments.get(ctx))
      .map((document) => ({ document, next: getNextPostTime(ctx, document) }))
      .toSorted((a, b) => a.next.getTime() - b.next.getTime())
      .map(({ document, next }) => formatDocument(ctx, document, next));
    const description = lines.join("\n") || ctx.t("No documents are scheduled yet. Add one with `/document add`.");
    return { embeds: [{ title: ctx.t("Scheduled documents"), description, color: colors.neutral }] };
  },
});

const post = command({
  name: "post",
  description: "Post a scheduled document now",
  cooldown: renderLimit,
  options: { document },
  async run(ctx, { document }) {
    const form = await postNow(ctx, document.id);
    if (!form) throw unknownDocumentError();
    const channel = mention.channel(document.channelId);
    if (form === "images") return ctx.t("Posted in {channel}.", { channel });
    return ctx.t("I could only post a link in {channel}. To show the document's pages, I need {permissions} there.", {
      channel,
      permissions: { permissions: ["AttachFiles", "EmbedLinks"] },
    });
  },
});

const remove = command({
  name: "remove",
  description: "Stop posting a document",
  options: { document },
  async run(ctx, { document }) {
    await savedDocuments.remove(ctx, document.id);
    await postDocumentJob.cancel(ctx, { id: document.id });
    return ctx.t("Removed **{title}**. Its existing posts weren't deleted.", { title: plainLine(document.title) });
  },
});

export const documentCommand = group({
  name: "document",
  description: "Post a document every week, such as a menu or schedule",
  ...managerGuards,
  private: true,
  commands: [add, edit, list, post, remove],
});
