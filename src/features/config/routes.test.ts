import { ChannelType, ComponentType } from "discord-api-types/v10";
import { getModalInput, listFields } from "edgewise/settings";
import { translator } from "edgewise/text";
import { configure, expect, test } from "../../../test/harness.ts";
import { features } from "../index.ts";

const t = translator();
const sections = features.filter(({ homeOnly }) => !homeOnly).flatMap(({ settings = [] }) => settings);

function post(sandbox, guild, written, token = sandbox.variables.OPERATOR_TOKEN) {
  const request = { method: "POST", headers: { authorization: `Bearer ${token}` }, body: JSON.stringify(written) };
  return sandbox.fetch(`/operator/settings/${guild.id}/read`, request);
}
const read = async (sandbox, guild, written) => (await (await post(sandbox, guild, written)).json()).readings;

/** One answer for a field, as it is given in the form and as someone would write it in a file. */
function sampleFor(guild, field) {
  const input = getModalInput({ t }, field);
  switch (input.type) {
    case ComponentType.Checkbox:
      return { inForm: true, inFile: "Yes" };
    case ComponentType.TextInput: {
      const text = input.placeholder ?? field.control.toEntry(field.defaultValue ?? "Hello");
      return { inForm: text, inFile: text };
    }
    case ComponentType.RoleSelect: {
      const role = guild.addRole(`Role for ${field.key}`);
      return { inForm: role, inFile: role.name };
    }
    case ComponentType.UserSelect:
      return { inForm: guild.member, inFile: guild.member.id };
    case ComponentType.ChannelSelect: {
      const channel = input.channel_types.includes(ChannelType.GuildText) ? guild.general : guild.voice;
      return { inForm: channel, inFile: `#${channel.name}` };
    }
    default: {
      const { value, label } = input.options.at(-1);
      return { inForm: value, inFile: label };
    }
  }
}

test.for(sections)("a file stores the same for $id as the form does", async ({ id, schema }, { sandbox, guild }) => {
  // The fields' examples name these roles.
  guild.addRole("Regular");
  guild.addRole("Helper");
  const samples = listFields(schema).map((field) => ({ ...field, ...sampleFor(guild, field) }));
  const written = Object.fromEntries(samples.map(({ key, inFile }) => [key, inFile]));
  const reading = (await read(sandbox, guild, { [id]: written }))[id];
  expect(reading).toMatchObject({ errors: [], warnings: [] });

  await configure(guild, id, Object.fromEntries(samples.map(({ control, inForm }) => [control.label, inForm])));
  const query = "select value from guild_settings where guild_id = $1 and section = $2";
  const [{ value: saved }] = await sandbox.sql(query, [guild.id, id]);
  expect(schema.parse(reading.values)).toEqual(saved);

  // As an export would hold them.
  expect((await read(sandbox, guild, { [id]: saved }))[id]).toEqual({ values: saved, errors: [], warnings: [] });
});

test("an ambiguous name is refused, and a deleted channel is only a warning", async ({ sandbox, guild }) => {
  guild.addChannel(guild.general.name);
  guild.modLog.delete();
  const written = { welcome: { channel: guild.general.name }, moderation: { logChannel: guild.modLog.id } };
  expect(await read(sandbox, guild, written)).toMatchObject({
    welcome: { errors: [{ path: ["channel"], message: expect.stringContaining("More than one channel") }] },
    moderation: { values: written.moderation, errors: [], warnings: [{ path: ["logChannel"] }] },
  });
});

test("a staff role is refused, and a role that skips verification is a warning", async ({ sandbox, guild }) => {
  guild.addRole("Staff", { permissions: ["BanMembers"] });
  const verified = guild.addRole("Verified");
  const written = { "join-roles": { roles: [verified.id] }, email: { domains: "example.edu", role: "Verified" } };
  const response = await post(sandbox, guild, { ...written, levels: { rewards: ["5 Staff"] } });
  expect(await response.json()).toMatchObject({
    readings: { levels: { errors: [{ path: ["rewards"], message: expect.stringContaining("Ban Members") }] } },
    roleWarnings: [expect.stringContaining("Email verification")],
  });
});

test("only the operator can use the route", async ({ sandbox, guild }) => {
  expect((await post(sandbox, guild, {}, "wrong")).status).toBe(401);
  expect((await post(sandbox, guild, [])).status).toBe(400);
});
