import { ChannelType, OverwriteType, PermissionFlagsBits } from "discord-api-types/v10";
import { computePermissions } from "edgewise/members";
import * as fc from "fast-check";
import { expect, test } from "vitest";
import { listChanges, revertChanges } from "./overwrites.ts";
import { listModeratorRoles, planLock } from "./plan.ts";

const { ViewChannel, SendMessages, SendMessagesInThreads, AddReactions, AttachFiles, BanMembers, MentionEveryone } =
  PermissionFlagsBits;
const speaking = SendMessages | SendMessagesInThreads | AddReactions;
const flags = [ViewChannel, SendMessages, SendMessagesInThreads, AddReactions, AttachFiles];
const ids = { everyone: "1", verified: "2", vip: "3", staff: "4", botRole: "5", bot: "6", member: "7" };

const bits = fc.subarray(flags).map((chosen) => chosen.reduce((all, bit) => all | bit, 0n));
const overwriteFor = (id) =>
  fc.tuple(bits, bits).map(([allow, deny]) => ({
    id,
    type: id === ids.bot || id === ids.member ? OverwriteType.Member : OverwriteType.Role,
    allow: String(allow),
    deny: String(deny & ~allow),
  }));

const scenario = fc
  .record({
    base: fc.tuple(bits, bits, bits, bits),
    overwrites: fc.subarray(Object.values(ids)).chain((chosen) => fc.tuple(...chosen.map(overwriteFor))),
  })
  .map(({ base, overwrites }) => {
    const role = (id, permissions, managed = false) => ({
      id,
      name: id,
      position: 1,
      permissions: String(permissions),
      managed,
    });
    const roles = [
      role(ids.everyone, base[0]),
      role(ids.verified, base[1]),
      role(ids.vip, base[2] | MentionEveryone),
      role(ids.staff, base[3] | BanMembers),
      role(ids.botRole, speaking | ViewChannel | BanMembers, true),
    ];
    const server = { id: ids.everyone, name: "Server", owner_id: "9", roles };
    const hierarchy = { server, bot: { id: ids.bot, username: "bot", member: { roles: [ids.botRole] } } };
    const staffIds = listModeratorRoles(hierarchy, []);
    const input = {
      hierarchy,
      type: ChannelType.GuildText,
      overwrites,
      staffIds,
      moderatorRoles: [ids.staff, ids.verified],
    };
    const locked = planLock(input).overwrites;
    const can = (id, roles, within) => computePermissions(server, { id, member: { roles } }, [...within, placeholder]);
    return { original: overwrites, locked, changes: listChanges(overwrites, locked), can };
  });

/** Makes `computePermissions` treat even an empty list as a channel, where View Channel is needed. */
const placeholder = { id: "0", type: OverwriteType.Member, allow: "0", deny: "0" };

test("a lock silences every combination of ordinary roles, and changes nothing else for them", async () => {
  await fc.assert(
    fc.property(scenario, fc.subarray([ids.verified, ids.vip]), ({ original, locked, can }, roles) => {
      expect(can(ids.member, roles, locked)).toBe(can(ids.member, roles, original) & ~speaking);
    }),
  );
});

test("staff and the bot can do exactly what they could before", async () => {
  await fc.assert(
    fc.property(scenario, ({ original, locked, can }) => {
      const staffRoles = [ids.staff, ids.verified];
      expect(can("8", staffRoles, locked)).toBe(can("8", staffRoles, original));
      expect(can(ids.bot, [ids.botRole], locked)).toBe(can(ids.bot, [ids.botRole], original));
    }),
  );
});

test("reverting restores the overwrites exactly, however many of the changes were applied", async () => {
  await fc.assert(
    fc.property(scenario, fc.nat(7), ({ original, changes }, applied) => {
      const current = new Map(original.map((overwrite) => [overwrite.id, overwrite]));
      for (const { after } of changes.slice(0, applied)) current.set(after.id, after);
      expect(revertChanges([...current.values()], changes)).toEqual(original);
    }),
  );
});

test("reverting keeps what someone edited or deleted in the meantime", () => {
  const overwrite = (id, allow, deny) => ({ id, type: OverwriteType.Role, allow: String(allow), deny: String(deny) });
  const changes = [
    { before: undefined, after: overwrite("1", 0n, speaking) },
    { before: overwrite("2", SendMessages, 0n), after: overwrite("2", 0n, 0n) },
    { before: overwrite("3", SendMessages, 0n), after: overwrite("3", 0n, 0n) },
  ];
  const edited = [overwrite("1", AddReactions, SendMessages | AttachFiles), overwrite("2", 0n, SendMessages)];
  expect(revertChanges(edited, changes)).toEqual([overwrite("1", AddReactions, AttachFiles), edited[1]]);
});
