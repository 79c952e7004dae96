import { type GuildContext, reportFailure, UserError } from "edgewise";
import { actInServer } from "edgewise/commands";
import { isOffered } from "edgewise/settings";
import { canOpen } from "./auth/page-access.ts";
import { createDirectory } from "./directory.ts";
import { loadPages } from "./navigation.ts";
import {
  type AdminContext,
  type Endpoint,
  type ForwardedRequest,
  getEndpointId,
  type PageRequest,
  type PageResponse,
  serverPath,
  type View,
} from "./page.ts";
import { type Html, html } from "./ui/html.ts";
import { layout } from "./ui/layout.ts";
import { markdown } from "./ui/markdown.ts";
import { notice } from "./ui/parts.ts";

/** Runs the requested endpoint and renders its view in the layout. */
export async function serve(guild: GuildContext, forwarded: ForwardedRequest): Promise<PageResponse> {
  const all = await loadPages(guild.bot.features);
  const page = all.find(({ endpoints }) => endpoints.some((each) => getEndpointId(each) === forwarded.endpoint));
  const endpoint = page?.endpoints.find((each) => getEndpointId(each) === forwarded.endpoint);
  if (!page || !endpoint) throw new Error(`No page has the endpoint ${forwarded.endpoint}`);
  const ctx = buildAdminContext(guild, forwarded);
  const offered = all.filter(({ feature }) => !feature || isOffered(feature, guild));
  const pages = offered.filter((each) => canOpen(ctx, each));
  if (!offered.includes(page)) return { notFound: true };
  if (!pages.includes(page)) return page.path === "" && pages[0] ? { redirect: pages[0].path } : { forbidden: true };
  const { params, json } = forwarded;
  const request = {
    params,
    json,
    query: new URLSearchParams(forwarded.query),
    form: new URLSearchParams(forwarded.form),
  };
  const show = async (view: View, banner?: Html): Promise<PageResponse> => ({
    html: String(await layout(ctx, { pages, current: page, view, banner })),
    status: view.status ?? 200,
  });

  try {
    const outcome = await endpoint.run(ctx, request);
    if (!("body" in outcome)) return outcome;
    return await show(outcome, forwarded.notice ? notice("good", markdown(ctx, forwarded.notice)) : undefined);
  } catch (failure) {
    const reason = reportFailure(ctx, failure);
    const status = failure instanceof UserError ? 422 : 503;
    if (forwarded.wantsJson) return { json: { error: reason }, status };
    const view = (await renderFallback(ctx, endpoint, { ...request, failure })) ?? { title: page.label, body: html`` };
    return show({ ...view, status }, notice("bad", markdown(ctx, reason)));
  }
}

function buildAdminContext(guild: GuildContext, { admin, csrf }: ForwardedRequest): AdminContext {
  return {
    ...actInServer(guild, admin, admin.user),
    server: admin.server,
    directory: createDirectory(guild, admin),
    csrf,
    href: (path) => serverPath(guild.guildId, path),
  };
}

/** During an outage the fallback page may fail too. The user should still see the original error. */
async function renderFallback(
  ctx: AdminContext,
  { otherwise }: Endpoint,
  request: PageRequest,
): Promise<View | undefined> {
  try {
    return await otherwise?.(ctx, request);
  } catch (error) {
    reportFailure(ctx, error);
    return undefined;
  }
}
