import { expect, test } from "vitest";
import { hasWiderAudience } from "./audience.ts";
import { toPermissionBits } from "./permissions.ts";

const bits = (...names) => String(toPermissionBits(names));
const role = (id, ...names) => ({ id, name: id, position: 0, permissions: bits(...names) });
const roles = [role("all", "ViewChannel", "ReadMessageHistory"), role("mod", "BanMembers"), role("fan"), role("muted")];
const server = { id: "all", owner_id: "owner", roles };
const allow = (id, type = 0) => ({ id, type, allow: bits("ViewChannel"), deny: "0" });
const deny = (id, type = 0, name = "ViewChannel") => ({ id, type, allow: "0", deny: bits(name) });
const open = (...overwrites) => ({ overwrites });
const only = (...overwrites) => open(deny("all"), ...overwrites);

test.each([
  ["a public channel into a private log", only(allow("mod")), open(), false],
  ["a private channel into a public log", open(), only(allow("mod")), true],
  ["an admin channel into the moderators' log", only(allow("mod")), only(), true],
  [
    "a private thread, for readers who can't manage threads",
    only(allow("mod")),
    { ...open(), isPrivateThread: true },
    true,
  ],
  ["a private thread into an admin log", only(), { ...open(), isPrivateThread: true }, false],
  ["an age-restricted channel into an ordinary log", only(), { ...open(), nsfw: true }, true],
  ["a channel that hides its history", open(), open(deny("all", 0, "ReadMessageHistory")), true],
  ["a channel that shuts out a second role of a reader", only(allow("fan")), open(deny("muted")), true],
  ["the same channel into the moderators' log", only(allow("mod")), open(deny("muted")), false],
  ["a channel that shuts out one moderator", only(allow("mod")), open(deny("ann", 1)), true],
  ["a staff channel into a log that lets in a moderator", only(allow("ann", 1)), only(allow("mod")), false],
  ["a staff channel into a log that lets in someone else", only(allow("bob", 1)), only(allow("mod")), true],
])("%s", (_name, log, source, isWider) => {
  expect(hasWiderAudience(server, log, source, [], new Map([["ann", ["mod"]]]))).toBe(isWider);
});
