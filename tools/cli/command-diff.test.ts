import { expect, test } from "vitest";
import { diffCommands } from "./command-diff.ts";

const count = { type: 4, name: "count", description: "How many", required: false, min_value: 0 };
const nuke = { name: "nuke", description: "Delete messages", options: [count], contexts: [0] };
const history = { type: 2, name: "nuke" };

test("what Discord adds or leaves out is no difference", () => {
  const echo = { id: "1", version: "2", nsfw: false, dm_permission: true, integration_types: [0, 1] };
  const { required: _, ...option } = count;
  const registered = [
    { ...history, ...echo, description: "", default_member_permissions: null },
    { ...nuke, ...echo, type: 1, name_localizations: null, options: [{ ...option, description_localizations: {} }] },
  ];
  expect(diffCommands(registered, [nuke, history])).toEqual([]);
});

test("names each addition, removal and changed field", () => {
  const wanted = { ...nuke, default_member_permissions: "0", options: [{ ...count, min_value: undefined }] };
  expect(diffCommands([nuke, history], [wanted, { name: "ping", description: "Pong" }])).toEqual([
    "~ /nuke: options, default_member_permissions",
    "+ /ping",
    "- nuke (User command)",
  ]);
});

test("a translation that is new or changed is a difference, at any depth", () => {
  const german = (name) => ({
    ...nuke,
    name_localizations: { de: "aufräumen" },
    options: [{ ...count, name_localizations: { de: name } }],
  });
  expect(diffCommands([nuke], [german("anzahl")])).toEqual(["~ /nuke: options, name_localizations"]);
  expect(diffCommands([german("zahl")], [german("anzahl")])).toEqual(["~ /nuke: options"]);
  expect(diffCommands([german("anzahl")], [german("anzahl")])).toEqual([]);
});
