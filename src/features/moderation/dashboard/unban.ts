import { snowflake, UserError } from "edgewise";
import {
  type AdminContext,
  assertCanUse,
  button,
  type Endpoint,
  form,
  get,
  html,
  type PageRequest,
  post,
  runCommand,
  textField,
  type View,
} from "edgewise/dashboard";
import type { List } from "./lists.ts";

/** Asks for a reason, runs `/unban`, and returns to the list that led here. */
export function unbanEndpoints(list: List): Endpoint[] {
  async function ask(ctx: AdminContext, request: PageRequest): Promise<View> {
    await assertCanUse(ctx, "unban");
    const userId = parseUserId(request);
    const props = { id: "reason", name: "reason", label: "Reason", hint: "Optional. The reason is shown in the log" };
    const fields = html`${textField(props, request.form.get("reason") ?? "", { autocomplete: "off" })}
      <div class="row">
        ${button("Unban", "primary")}<a class="button quiet" href="${ctx.href(list.path)}">Cancel</a>
      </div>`;
    return {
      title: `Unban ${await ctx.directory.userName(userId)}?`,
      lead: "They'll be able to rejoin right away. The unban is recorded as a case under your name",
      parent: list,
      body: form(ctx, `${list.path}/unban/${userId}`, fields, { class: "card narrow" }),
    };
  }

  const path = `${list.path}/unban/:user`;
  return [
    get(path, ask),
    post(
      path,
      async (ctx, request) => ({
        redirect: list.path,
        notice: await runCommand(ctx, "unban", { user: parseUserId(request), reason: request.form.get("reason") }),
      }),
      { otherwise: ask },
    ),
  ];
}

function parseUserId({ params }: PageRequest): string {
  const id = snowflake.safeParse(params.user).data;
  if (!id) throw new UserError("That isn't a valid user ID. Go back to the list and click Unban again.");
  return id;
}
