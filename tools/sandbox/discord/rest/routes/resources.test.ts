import { expect } from "vitest";
import { api, test } from "../../test-kit.ts";

const picture = (bytes: number) => `data:image/gif;base64,${Buffer.from("GIF89a".padEnd(bytes)).toString("base64")}`;

test("invites, webhooks and emojis refuse what Discord refuses", async ({ guild }) => {
  const getErrorCode = async (call: string, body?: object) => (await api(call, body)).body?.code;
  const channel = `/channels/${guild.general.id}`;
  const emojis = `POST /guilds/${guild.id}/emojis`;
  expect(await getErrorCode(emojis, { name: "wave", image: picture(10) })).toBe(50013);
  expect(await getErrorCode(`GET ${channel}/webhooks`)).toBe(50013);

  guild.botRole.grant("CreateGuildExpressions", "ManageWebhooks");
  expect(await getErrorCode(emojis, { name: "wave", image: picture(256 * 1024 + 1) })).toBe(50045);
  expect(await getErrorCode(emojis, { name: "wave", image: "data:image/png;base64,AAAA" })).toBe(50035);
  expect(await getErrorCode(`POST ${channel}/webhooks`, { name: "My Discord hook" })).toBe(50035);
  expect(await getErrorCode(`POST ${channel}/invites`, { max_age: 604_801 })).toBe(50035);
  expect(guild.violations).toHaveLength(3);

  const invite = await getErrorCode(`POST ${channel}/invites`, {});
  expect(await getErrorCode(`POST ${channel}/invites`, {})).toBe(invite);
  expect(await getErrorCode(`POST ${channel}/invites`, { unique: true })).not.toBe(invite);
  guild.botRole.revoke("ManageChannels");
  expect(await getErrorCode(`DELETE /invites/${invite}`)).toBe(50013);
});
