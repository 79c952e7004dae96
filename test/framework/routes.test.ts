import { expect, test } from "./fixture/harness.ts";

const call = async (sandbox, path, token = sandbox.variables.OPERATOR_TOKEN) => {
  const response = await sandbox.fetch(path, { headers: token ? { Authorization: `Bearer ${token}` } : {} });
  return [response.status, await response.text()];
};

test("a route hands over to the server's object, and can tell a refusal from a failure", async ({ guild, sandbox }) => {
  expect(await call(sandbox, `/name/${guild.id}`)).toEqual([200, guild.name]);
  expect(await call(sandbox, `/name/${guild.id}?refuse`)).toEqual([400, "No names."]);
  guild.faults.inject("GET /guilds/*", { status: 429, retryAfter: 600 });
  expect(await call(sandbox, `/name/${guild.id}`)).toEqual([503, expect.stringContaining("rate limiting me")]);
});

test.for(["", "wrong"])("the token %j opens no route", async (token, { guild, sandbox }) => {
  for (const path of [`/name/${guild.id}`, "/operator/check"]) expect((await call(sandbox, path, token))[0]).toBe(401);
});
