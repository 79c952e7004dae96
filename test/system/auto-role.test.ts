import { day } from "edgewise";
import { configure, expect, test } from "../harness.ts";

test.for([
  ["was demoted", (person, from) => person.edit({ roles: new Set([from]) })],
  [
    "left and came back",
    (person, from) => {
      person.leave();
      person.join({ roles: [from] });
    },
  ],
])("a promotion that stuck halfway leaves the first role to someone who %s", async ([, act], { guild, sandbox }) => {
  const [from, to] = [guild.addRole("New"), guild.addRole("Regular")];
  await configure(guild, "auto-role", { "From role": from, "To role": to });
  const person = guild.addMember("veteran", { roles: [from], joinedAt: Date.now() - 4 * day });
  const stuck = guild.faults.inject("DELETE /guilds/*/members/*/roles/*", {
    hold: true,
    status: 403,
    code: 50013,
    times: 1,
  });
  await person.run("progress");
  await stuck.reached;
  act(person, from);
  stuck.lift();
  await sandbox.clock.advance("1m");
  expect((await guild.admin.run("status")).text).toContain("**Promotions**: 0 pending");
  expect([...person.roles].map(({ name }) => name)).toEqual(["New"]);
});
