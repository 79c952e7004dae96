import { expect } from "vitest";
import { fetchRoleHierarchy } from "../../src/framework/guards/role-hierarchy.ts";
import { changeRoles } from "../../src/framework/members/change-roles.ts";
import { withRolesLock } from "../../src/framework/members/roles-lock.ts";
import { connectDiscord } from "../../src/platform/discord/client.ts";
import { discord, test } from "../../tools/sandbox/discord/test-kit.ts";
import { bareContext } from "../support/bare-context.ts";

function setUp(guild) {
  const config = { DISCORD_API_BASE: discord.apiBase, DISCORD_TOKEN: discord.token };
  const [red, blue, restricted] = ["Red", "Blue", "Restricted"].map((name) => guild.addRole(name));
  const ctx = bareContext({
    guildId: guild.id,
    config: { DISCORD_APPLICATION_ID: guild.bot.id },
    discord: connectDiscord(config),
    bot: { features: [{ restricts: (_ctx, { member }) => member.roles.includes(restricted.id) }] },
  });
  const change = (person, roles, options) => changeRoles(ctx, person.id, roles, { reason: "Test", ...options });
  const methodsFor = (person) => guild.log.filter(({ path }) => path.includes(person.id)).map(({ method }) => method);
  return { ctx, red, blue, restricted, change, methodsFor };
}

const roleNames = (person) => [...person.roles].map(({ name }) => name).sort();

test("an ineligible member is skipped automatically, told why if they asked, and open to staff", async ({ guild }) => {
  const { red, restricted, change } = setUp(guild);
  const cases = [
    [guild.addUser("outsider"), "gone", "only works for members"],
    [guild.addMember("newcomer", { pending: true }), "pending", "rules first"],
    [guild.addMember("held", { roles: [restricted] }), "restricted", "are restricted"],
  ];
  for (const [person, status, refusal] of cases) {
    expect(await change(person, () => expect.unreachable())).toEqual({ status, added: [], removed: [] });
    await expect(change(person, { add: [red.id] }, { by: "self" })).rejects.toThrow(refusal);
  }
  const [held] = cases[2];
  await change(held, { add: [red.id] }, { by: "staff" });
  expect(roleNames(held)).toEqual(["Red", "Restricted"]);
});

test("a plain removal fetches no member, and a role that needs no change makes no request", async ({ guild }) => {
  const { red, blue, change, methodsFor } = setUp(guild);
  const person = guild.addMember("person", { roles: [red, blue] });
  expect(await change(person, { remove: [red.id] })).toMatchObject({ status: "done", removed: [red.id] });
  expect(await change(person, { add: [blue.id], remove: [red.id] })).toMatchObject({ added: [], removed: [] });
  expect(methodsFor(person)).toEqual(["DELETE", "GET"]);
});

test("an automatic change adds what it can, and removes nothing if an addition failed", async ({ guild }) => {
  const { red, blue, change } = setUp(guild);
  const [person, deleted, added] = [guild.addMember("person", { roles: [red] }), guild.addRole("Deleted"), []];
  deleted.delete();
  const roles = { add: [deleted.id, guild.modRole.id, blue.id], remove: [red.id] };
  await expect(change(person, roles, { onAdded: (id) => added.push(id) })).rejects.toThrow("staff permissions");
  expect([roleNames(person), added]).toEqual([["Blue", "Red"], [blue.id]]);
});

test("an automatic change keeps a role whose replacement was deleted, but a restriction is lifted", async ({
  guild,
}) => {
  const { ctx, red, blue, change } = setUp(guild);
  const person = guild.addMember("person", { roles: [red] });
  const swap = { add: [blue.id], remove: [red.id] };
  const stale = await fetchRoleHierarchy(ctx);
  blue.delete();
  for (const hierarchy of [undefined, stale]) {
    expect(await change(person, swap, { hierarchy })).toEqual({ status: "done", added: [], removed: [] });
  }
  expect(await change(person, swap, { by: "restriction" })).toMatchObject({ removed: [red.id] });
});

test("a member's own change is checked in full first, and removes before it adds", async ({ guild }) => {
  const { red, blue, change, methodsFor } = setUp(guild);
  const person = guild.addMember("person", { roles: [red] });
  const swap = (role) => change(person, { add: [role.id], remove: [red.id] }, { by: "self" });
  await expect(swap(guild.modRole)).rejects.toThrow("can't assign it to themselves");
  await swap(blue);
  expect(methodsFor(person)).toEqual(["GET", "GET", "DELETE", "PUT"]);
});

test("a restriction is lifted in one request, and may give a staff role back", async ({ guild }) => {
  const { red, restricted, change, methodsFor } = setUp(guild);
  const person = guild.addMember("person", { roles: [red, restricted] });
  await change(person, { add: [guild.modRole.id], remove: [restricted.id] }, { by: "restriction", atomic: true });
  expect(roleNames(person)).toEqual(["Moderators", "Red"]);
  expect(methodsFor(person)).toEqual(["GET", "PATCH"]);
});

test("a change waits for the lock, unless it is made by whoever holds it", async ({ guild }) => {
  const { ctx, red, restricted, change } = setUp(guild);
  const person = guild.addMember("person");
  const restricting = withRolesLock(ctx, person.id, () => change(person, { add: [restricted.id] }, { by: "staff" }));
  expect(await change(person, { add: [red.id] })).toMatchObject({ status: "restricted" });
  await restricting;
});

test("work that outlives the lock it was started under has to wait for it again", async ({ guild }) => {
  const { ctx } = setUp(guild);
  const [order, start] = [[], Promise.withResolvers()];
  const { background } = await withRolesLock(ctx, "1", async () => ({
    background: start.promise.then(() => withRolesLock(ctx, "1", async () => order.push("background"))),
  }));
  await withRolesLock(ctx, "1", async () => {
    start.resolve();
    await new Promise(setImmediate);
    order.push("holder");
  });
  await background;
  expect(order).toEqual(["holder", "background"]);
});
