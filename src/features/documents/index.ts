import { type Feature, plainLine } from "edgewise";
import { documentCommand } from "./commands.ts";
import { documentForm, imagePermissions, openDocumentForm } from "./components/form.ts";
import { subscribe } from "./components/subscribe.ts";
import { postDocumentJob } from "./jobs.ts";
import * as schema from "./schema.ts";
import { documentTable } from "./schema.ts";
import { documentSettings, featureId } from "./settings.ts";
import { savedDocuments } from "./store.ts";

/** Post a PDF or image from a URL every week, such as a menu or schedule. */
export const documents: Feature = {
  id: featureId,
  title: "Scheduled documents",
  description: "Post a PDF or image from a URL every week, such as a menu or schedule",
  schema,
  setUpBy: savedDocuments,
  botPermissions: [...imagePermissions, "ManageRoles", "SendMessagesInThreads"],
  commands: [documentCommand],
  components: [documentForm, openDocumentForm, subscribe],
  settings: [
    {
      ...documentSettings,
      actions: (ctx) => [openDocumentForm.view(ctx, {}, { label: ctx.t("Schedule a document") })],
    },
  ],
  roles: async (ctx) =>
    (await savedDocuments.get(ctx)).flatMap(({ title, roleId }) => {
      const source = `${ctx.t("Scheduled documents")} → ${plainLine(title)}`;
      return roleId ? [{ roleId, access: "open", source }] : [];
    }),
  jobs: [postDocumentJob],
  memberData: { records: { added: savedDocuments.authorRecord(documentTable.addedBy, { omit: [documentTable.url] }) } },
};
