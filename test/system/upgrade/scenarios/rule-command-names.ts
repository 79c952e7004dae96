import { expect } from "../../../harness.ts";
import { operatorRules, setRules } from "../../../support/rules.ts";
import { configure, texts } from "../support.ts";

const commandRule = (name, text) => ({
  name,
  trigger: { type: "command", name, description: "Our own command" },
  steps: [{ type: "send", text }],
});

async function ruleCommandWithNewBuiltInName({ sandbox }) {
  const guild = sandbox.discord.createGuild();
  const waitUntilRegistered = (isRegistered) =>
    expect
      .poll(() => guild.member.commands().some(({ description }) => description === "Our own command"))
      .toBe(isRegistered);
  await configure(guild, "typed", "Typed commands", { Prefix: "!" });
  await setRules(sandbox, guild, commandRule("untimeout", "Ask in #appeals"));
  await waitUntilRegistered(true);
  return async () => {
    expect((await guild.member.run("untimeout")).text).toBe("Ask in #appeals");
    guild.member.say("!untimeout");
    await expect.poll(() => texts(guild.general)).toContain("!untimeout\nAsk in #appeals");
    await guild.mod.run("timeout", { user: guild.member, duration: "1h" });
    await guild.mod.run("untimeout", { user: guild.member }, { global: true });
    expect(guild.member.timedOut).toBe(false);

    await setRules(sandbox, guild, commandRule("untimeout", "Edited"));
    const exported = await (await operatorRules(sandbox, guild)).json();
    await setRules(sandbox, guild);
    await waitUntilRegistered(false);
    await setRules(sandbox, guild, ...exported);
    await waitUntilRegistered(true);
    expect((await guild.member.run("untimeout")).text).toBe("Edited");
    await expect(setRules(sandbox, guild, commandRule("case", "Mine"))).rejects.toThrow("is a built-in command");
  };
}

/** `edgewise register` rewrites the home server's commands during the upgrade. */
async function homeServerRuleCommand({ sandbox, guild }) {
  const existing = await (await operatorRules(sandbox, guild)).json();
  await setRules(sandbox, guild, ...existing, commandRule("userinfo", "See our website"));
  await expect.poll(() => guild.member.commands().map(({ name }) => name)).toContain("userinfo");
  return {
    isPending: () => guild.member.commands().some(({ name }) => name === "userinfo"),
    check: async () => expect((await guild.member.run("userinfo")).text).toBe("See our website"),
  };
}

export const afterBackup = [ruleCommandWithNewBuiltInName];
/** It runs late, because an earlier scenario replaces the home server's rules. */
export const timers = [homeServerRuleCommand];
