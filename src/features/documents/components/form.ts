import {
  button,
  type Cooldown,
  field,
  form,
  type Guards,
  minute,
  type Permission,
  plainLine,
  postChannelTypes,
  postingPermissions,
} from "edgewise";
import { parseUserUrl } from "edgewise/http";
import { assertSelfAssignable, refreshRoleHierarchy, roleExists, roleWarnings } from "edgewise/members";
import { checkPing } from "edgewise/messages";
import { weeklyField } from "edgewise/time";
import * as z from "zod";
import { fetchPageImages } from "../images.ts";
import { getNextPostTime, scheduleDocument } from "../jobs.ts";
import { savedDocuments, unknownDocumentError } from "../store.ts";
import { documentView, formatDocument } from "../views.ts";

export const managerGuards: Guards = { permissions: ["ManageGuild"], setsUp: true };
export const renderLimit: Cooldown = { name: "documents.draw", per: "server", uses: 15, window: minute };
export const imagePermissions: readonly Permission[] = [...postingPermissions, "AttachFiles"];

/** The state holds the ID of the document to edit, or an empty ID for a new one. */
export const documentForm = form({
  name: "documents.edit",
  state: z.object({ id: z.string() }),
  ...managerGuards,
  cooldown: renderLimit,
  private: true,
  layout: {
    title: "Schedule a document",
    fields: z.object({
      title: field.text("Title", { placeholder: "Lunch menu", max: 80 }),
      url: field.text("URL", { hint: "A direct link to a PDF or image. Members can see this URL", max: 1000 }),
      when: weeklyField("When"),
      channelId: field.channel("Channel", { types: postChannelTypes, needs: imagePermissions }),
      roleId: field.role("Role to ping", { hint: "Anyone can get this role by clicking Subscribe" }).optional(),
    }),
  },
  async run(ctx, { when, roleId: picked, ...values }, { id }) {
    const hierarchy = await refreshRoleHierarchy(ctx);
    // The form may have been filled in with a role that has since been deleted.
    const roleId = picked && roleExists(hierarchy, picked) ? picked : null;
    if (roleId) assertSelfAssignable(hierarchy, roleId, ctx.user);
    const pingWarning = checkPing(ctx, hierarchy, roleId, ctx.user);
    const url = parseUserUrl(ctx, values.url).href;
    const images = await fetchPageImages(ctx, url);

    const changes = { ...values, ...when, url, roleId, addedBy: ctx.user.id };
    const document = id
      ? await savedDocuments.withItem(ctx, id, (old) => {
          // If the time of the week is unchanged, an overdue post is still made.
          const isMoved = old.weekday !== when.weekday || old.minutes !== when.minutes;
          return scheduleDocument(ctx, { ...old, ...changes, settledUntil: isMoved ? Date.now() : old.settledUntil });
        })
      : await scheduleDocument(ctx, { ...changes, id: crypto.randomUUID(), settledUntil: Date.now() });
    if (!document) throw unknownDocumentError();

    const lines = [
      formatDocument(ctx, document, getNextPostTime(ctx, document)),
      ctx.t(
        "Saved. The schedule uses the {zone} time zone, which you can change with `/config`. Here's a preview of the post.",
        { zone: plainLine(ctx.settings.timeZone) },
      ),
      pingWarning,
      ...(await roleWarnings(ctx, roleId ? [roleId] : [])).map((warning) => `⚠️ ${warning}`),
    ];
    const { embeds, files } = documentView(ctx, document, images);
    return { content: lines.filter(Boolean).join("\n"), embeds, files };
  },
});

export const openDocumentForm = button({
  name: "documents.open-add",
  ...managerGuards,
  run: (ctx) => documentForm.open(ctx, { id: "" }),
});
