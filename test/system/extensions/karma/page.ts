import { and, eq } from "drizzle-orm";
import {
  type AdminContext,
  button,
  form,
  get,
  hidden,
  html,
  type Page,
  post,
  table,
  type View,
} from "edgewise/dashboard";
import { thanks } from "./schema.ts";

async function show(ctx: AdminContext): Promise<View> {
  const all = await ctx.db.select().from(thanks).where(eq(thanks.guildId, ctx.guildId));
  const rows = all.map(({ id, reason }) => [
    reason,
    form(ctx, "/karma/remove", html`${hidden("id", String(id))}${button("Remove", "danger")}`),
  ]);
  return { title: "Karma", assets: ["karma.css"], body: table(["Reason", ""], rows, html`<p>No thanks yet.</p>`) };
}

export default {
  assets: () => ({ "karma.css": "td { font-style: italic }" }),
  endpoints: [
    get("/karma", show),
    post("/karma/remove", async (ctx, request) => {
      const id = Number(request.form.get("id"));
      await ctx.db.delete(thanks).where(and(eq(thanks.guildId, ctx.guildId), eq(thanks.id, id)));
      return { redirect: "/karma", notice: "Removed." };
    }),
  ],
} satisfies Page;
