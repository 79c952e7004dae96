import { actInServer, type GuildContext, reportFailure, UserError } from "../framework/index.ts";
import { directoryOf } from "./directory.ts";
import {
  type AdminContext,
  type Answer,
  type Endpoint,
  nameOf,
  type PageRequest,
  serverPath,
  type View,
  type Visit,
} from "./page.ts";
import { pages } from "./pages/index.ts";
import { type Html, html } from "./ui/html.ts";
import { layout } from "./ui/layout.ts";
import { markdown } from "./ui/markdown.ts";
import { notice } from "./ui/parts.ts";

/** Runs the requested endpoint and renders its view in the layout. */
export async function serve(guild: GuildContext, visit: Visit): Promise<Answer> {
  const page = pages.find(({ endpoints }) => endpoints.some((each) => nameOf(each) === visit.endpoint));
  const endpoint = page?.endpoints.find((each) => nameOf(each) === visit.endpoint);
  if (!page || !endpoint) throw new Error(`No page has the endpoint ${visit.endpoint}`);
  const ctx = contextOf(guild, visit);
  const { params, json } = visit;
  const request = { params, json, query: new URLSearchParams(visit.query), form: new URLSearchParams(visit.form) };
  const show = async (view: View, banner?: Html): Promise<Answer> => ({
    html: String(await layout(ctx, { pages, current: page, view, banner })),
    status: view.status ?? 200,
  });

  try {
    const outcome = await endpoint.run(ctx, request);
    if (!("body" in outcome)) return outcome;
    return await show(outcome, visit.notice ? notice("good", markdown(ctx, visit.notice)) : undefined);
  } catch (failure) {
    const reason = reportFailure(ctx, failure);
    const status = failure instanceof UserError ? 422 : 503;
    if (visit.wantsJson) return { json: { error: reason }, status };
    const view = (await viewAfter(ctx, endpoint, { ...request, failure })) ?? { title: page.label, body: html`` };
    return show({ ...view, status }, notice("bad", markdown(ctx, reason)));
  }
}

function contextOf(guild: GuildContext, { admin, csrf }: Visit): AdminContext {
  return {
    ...actInServer(guild, admin, admin.user),
    server: admin.server,
    directory: directoryOf(guild, admin),
    csrf,
    href: (path) => serverPath(guild.guildId, path),
  };
}

/** During an outage the fallback page may fail too. The user should still see the original error. */
async function viewAfter(ctx: AdminContext, { otherwise }: Endpoint, request: PageRequest): Promise<View | undefined> {
  try {
    return await otherwise?.(ctx, request);
  } catch (error) {
    reportFailure(ctx, error);
    return undefined;
  }
}
