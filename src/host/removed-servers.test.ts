import { expect, test } from "vitest";
import { bareContext } from "../../test/support/bare-context.ts";
import { addRemovedServer } from "../framework/removal/registry.ts";
import { runSharedProcedure } from "../framework/requests/shared-procedure.ts";
import { day } from "../framework/text/duration.ts";
import { DiscordError } from "../platform/discord/errors.ts";
import { reviewRemovedServers } from "./removed-servers.ts";

/** Cron's view of a bot that has data for the server `"a"`. `calls` are those that it makes to servers' objects. */
function setUp({ config = {}, getGuilds = async () => [] }) {
  const calls = [];
  const noting = (call) => async () => ({ value: calls.push(call) });
  const getByName = (id) => ({ checkMembership: noting(`check ${id}`), deleteData: noting(`delete ${id}`) });
  const ctx = bareContext({
    config,
    discord: { users: { getGuilds } },
    db: { execute: async () => ({ rows: [{ guild_id: "a" }] }) },
    callShared: (_object, name, input) => runSharedProcedure(ctx, name, input),
  });
  return { ctx, calls, review: () => reviewRemovedServers(ctx, { GUILD: { getByName } }) };
}

const fullPage = Array.from({ length: 200 }, (_, index) => ({ id: String(index) }));
const outage = new DiscordError("GET /users/@me/guilds: HTTP 502", { status: 502, uncertain: true });

test.for([
  ["is complete", async ({ after }) => (after ? [] : fullPage), ["check a"]],
  ["has it on a later page", async ({ after }) => (after ? [{ id: "a" }] : fullPage), []],
  ["fails on a later page", async ({ after }) => (after ? Promise.reject(outage) : fullPage), []],
  ["is too long to finish", async () => fullPage, []],
])(
  "a server is suspected only if it is missing from a whole listing (the listing %s)",
  async ([, getGuilds, expected]) => {
    const { calls, review } = setUp({ getGuilds });
    await review();
    expect(calls).toEqual(expected);
  },
);

test.for([
  [undefined, []],
  [30, ["delete a"]],
])("with DELETE_DATA_AFTER_DAYS=%s, cron deletes only what has expired", async ([DELETE_DATA_AFTER_DAYS, expected]) => {
  const { ctx, calls, review } = setUp({ config: { DELETE_DATA_AFTER_DAYS } });
  await addRemovedServer.call(ctx, { id: "a", removedAt: Date.now() - 31 * day });
  await addRemovedServer.call(ctx, { id: "b", removedAt: Date.now() - 29 * day });
  expect(await review()).toEqual(new Set(["a", "b"]));
  expect(calls).toEqual(expected);
});
