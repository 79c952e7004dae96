import { mention, postChannelTypes } from "edgewise";
import {
  type AdminContext,
  assertCanUse,
  badge,
  button,
  card,
  dateTime,
  type Endpoint,
  emptyState,
  form,
  get,
  type Html,
  html,
  icons,
  markdown,
  type Page,
  type PageRequest,
  post,
  runCommand,
  selectField,
  table,
  textField,
  type View,
} from "edgewise/dashboard";
import { listFeeds } from "../manage.ts";
import { releaseLabels } from "../sources.ts";

type Listed = Awaited<ReturnType<typeof listFeeds>>[number];

const path = "/feeds";

export default {
  icon: icons.Rss,
  endpoints: [
    get(path, show),
    subcommand("add", ["url", "channel", "role"]),
    subcommand("watch", ["source", "target", "channel", "role"]),
    subcommand("check", ["feed"]),
    subcommand("remove", ["feed"]),
  ],
} satisfies Page;

/** The form's field names match the options of the `/feed` subcommand. */
function subcommand(name: string, options: readonly string[]): Endpoint {
  return post(
    `${path}/${name}`,
    async (ctx, request) => {
      const given = Object.fromEntries(options.map((option) => [option, request.form.get(option)]));
      return { redirect: path, notice: await runCommand(ctx, `feed ${name}`, given) };
    },
    { otherwise: show },
  );
}

async function show(ctx: AdminContext, { form: sent }: PageRequest): Promise<View> {
  await assertCanUse(ctx, "feed list");
  const rows = (await listFeeds(ctx)).map((listed) => renderRow(ctx, listed));
  const none = emptyState(icons.Rss, "No feeds yet", "Add a feed below to have its new items posted in a channel.");
  const submittedIf = (field: string): URLSearchParams => (sent.has(field) ? sent : new URLSearchParams());
  return {
    title: "Feeds",
    lead: "Automatically post news and new releases in your channels",
    actions: html`<a class="button" href="${ctx.href("/settings/feeds")}">Feed settings</a>`,
    body: html`${table(["Feed", "Channel", "Status", ""], rows, none)}
      <div class="grid">${await addForm(ctx, submittedIf("url"))}${await watchForm(ctx, submittedIf("source"))}</div>`,
  };
}

function renderRow(ctx: AdminContext, { feed, health }: Listed): Html[] {
  const where = [mention.channel(feed.channelId), ...(feed.roleId ? [mention.role(feed.roleId)] : [])].join(" ");
  const action = (name: string, label: string, props?: "danger", question?: string): Html => {
    const more = { name: "feed", value: feed.id, "aria-label": `${label}: ${feed.title}`, "data-confirm": question };
    return form(ctx, `${path}/${name}`, button(label, props, more));
  };
  return [
    html`<strong>${feed.title}</strong><small>${feed.kind === "feed" ? feed.target : releaseLabels[feed.kind]}</small>`,
    markdown(ctx, where),
    renderState(ctx, health),
    html`${action("check", "Check now")}
      ${action("remove", "Remove", "danger", `Remove ${feed.title}? Messages that were already posted won't be deleted.`)}`,
  ];
}

function renderState(ctx: AdminContext, health: Listed["health"]): Html {
  if (!health) return badge("Not checked yet");
  if (health.trouble) return html`${badge("Failing", "bad")}<small>${markdown(ctx, health.trouble.problem)}</small>`;
  return html`${badge("Working", "good")}<small>${dateTime(ctx, new Date(health.checkedAt))}</small>`;
}

async function addForm(ctx: AdminContext, submitted: URLSearchParams): Promise<Awaited<Html>> {
  const props = { id: "add-url", name: "url", label: "URL", hint: "The feed's URL, or a page that links to it" };
  const url = textField(props, submitted.get("url") ?? "", { required: true, inputmode: "url" });
  const fields = html`${url}${await destinationFields(ctx, "add", submitted)}<div>${button("Add feed", "primary")}</div>`;
  return card(
    { title: "Add a feed", lead: "Follow an RSS, Atom or JSON feed" },
    form(ctx, `${path}/add`, fields, { class: "stack" }),
  );
}

async function watchForm(ctx: AdminContext, submitted: URLSearchParams): Promise<Awaited<Html>> {
  const sources = Object.entries(releaseLabels).map(([value, label]) => ({ value, label: ctx.t.declared(label) }));
  const hint = "For GitHub, enter owner/name. For Steam, the store URL. For Apple, a product name";
  const source = { id: "watch-source", name: "source", label: "Source" };
  const fields = html`${selectField(source, sources, submitted.get("source") ?? "")}
    ${textField({ id: "watch-target", name: "target", label: "What to watch", hint }, submitted.get("target") ?? "")}
    ${await destinationFields(ctx, "watch", submitted)}<div>${button("Watch releases", "primary")}</div>`;
  const heading = { title: "Watch releases", lead: "Announce new versions of software, games and drivers" };
  return card(heading, form(ctx, `${path}/watch`, fields, { class: "stack" }));
}

async function destinationFields(
  { directory }: AdminContext,
  formId: string,
  submitted: URLSearchParams,
): Promise<Awaited<Html>> {
  const channels = await directory.channels(postChannelTypes);
  const roles = [{ value: "", label: "None" }, ...directory.roles];
  const hint = "To publish posts in an announcement channel automatically, turn that on in Feed settings.";
  return html`<div class="pair">
    ${selectField({ id: `${formId}-channel`, name: "channel", label: "Channel", hint }, channels, submitted.get("channel") ?? "")}
    ${selectField({ id: `${formId}-role`, name: "role", label: "Role to ping" }, roles, submitted.get("role") ?? "")}
  </div>`;
}
