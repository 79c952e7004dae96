import { expect, test } from "vitest";
import { listEntryPoints } from "./api.ts";

// pages.test.ts compares the API with its snapshot, api.lock.txt.

const entryPoints = listEntryPoints();

test("every export has a doc comment", () => {
  const undocumented = [...entryPoints].flatMap(([entryPoint, exports]) =>
    [...exports].filter(([, { doc }]) => doc === "").map(([name, { path }]) => `${entryPoint}: ${name} in ${path}`),
  );
  expect(undocumented).toEqual([]);
});

test("the main exports have an example", () => {
  const main = [
    ...["defineBot", "Feature", "command", "group", "option", "button", "select", "form", "field", "pager"],
    ...["confirmation", "settingsSection", "defineVariables", "job", "counter", "persistedMap", "localMap"],
    ...["cachedQuery", "personalData", "UserError", "sendMessage", "changeRoles", "EventHandlers"],
  ];
  expect(main.filter((name) => !entryPoints.get("edgewise").get(name).doc.includes("@example"))).toEqual([]);
});

test("the snapshot misses nothing that can be imported", async () => {
  for (const [entryPoint, exports] of entryPoints) {
    expect([...exports.keys()], entryPoint).toEqual(expect.arrayContaining(Object.keys(await import(entryPoint))));
  }
});
