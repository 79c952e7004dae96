import { button, command, defineBot, field, group, job, settingsSection } from "edgewise";
import { builtInFeatures, help, minecraft } from "edgewise/features";
import { expect, test } from "vitest";
import * as z from "zod";

const feature = (id, rest = {}) => ({ id, title: id, description: id, ...rest });
const ping = () => command({ name: "ping", description: "Ping", run: () => "Pong" });
const define =
  (...features) =>
  () =>
    defineBot({ features });

test.for([
  ['command "ping"', () => ({ commands: [ping()] })],
  ['component "go"', () => ({ components: [button({ name: "go", run: () => "Gone" })] })],
  ['job "tidy"', () => ({ jobs: [job({ name: "tidy", run() {} })] })],
  [
    'settings section "look"',
    () => ({
      settings: [
        settingsSection({
          id: "look",
          title: "Look",
          description: "Look",
          schema: z.object({ on: field.text("On").optional() }),
        }),
      ],
    }),
  ],
] as const)("a clash of the %s names both features and the fix", ([label, declare]) => {
  expect(define(feature("a", declare()), feature("b", declare()))).toThrow(
    `The ${label} is declared twice, by the "a" feature and by the "b" feature. Rename it`,
  );
});

test("a group can't have the name of another feature's command", () => {
  const pings = group({ name: "ping", description: "Pings", commands: [ping()] });
  expect(define(feature("a", { commands: [ping()] }), feature("b", { commands: [pings] }))).toThrow(
    'The command "ping" is declared twice, by the "a" feature and by the "b" feature.',
  );
});

test("a clash with the framework says which side to rename", () => {
  const components = [button({ name: "form.reopen", run: () => "Mine" })];
  expect(define(feature("a", { components }))).toThrow('by Edgewise itself and by the "a" feature. Rename it in "a".');
});

test("mistakes in the list itself are explained", () => {
  expect(define(builtInFeatures)).toThrow("put three dots in front of it");
  expect(define(help, undefined)).toThrow("Item 2 of `features` isn't a feature");
  expect(define(...builtInFeatures, help)).toThrow('The feature "help" is declared twice. List each feature once.');
  expect(() => defineBot([help])).toThrow("has no list of features");
});

test("a feature says which other feature it needs", () => {
  expect(define(minecraft)).toThrow('The "minecraft" feature needs the "moderation" feature');
});

test("each built-in feature starts with only the features that it requires", () => {
  for (const one of builtInFeatures) {
    const needed = new Set([one]);
    for (const { requires = [] } of needed) {
      for (const other of builtInFeatures) if (requires.includes(other.id)) needed.add(other);
    }
    expect(define(...needed), one.id).not.toThrow();
  }
});
