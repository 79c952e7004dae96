import { expect } from "../../../harness.ts";
import { setRules } from "../../../support/rules.ts";
import { texts } from "../support.ts";

// Each scenario has a server of its own, because setting rules replaces all that a server has.

async function ruleTriggersInProgress({ sandbox }) {
  const guild = sandbox.discord.createGuild();
  const announce = (type, text) => ({
    trigger: { type },
    steps: [
      { type: "to_channel", channel: guild.general.id },
      { type: "send", text },
    ],
  });
  const rules = [
    announce("member_join", "Welcome {user}"),
    announce("voice_join", "In"),
    announce("voice_leave", "Left {channel} after {duration}"),
  ];
  await setRules(sandbox, guild, ...rules);
  const newcomer = guild.addMember("newcomer", { pending: true });
  guild.member.joinVoice();
  await expect.poll(() => texts(guild.general)).toBe("In");
  const joinedBy = Date.now();
  return async () => {
    newcomer.passScreening();
    await expect.poll(() => texts(guild.general)).toContain("Welcome newcomer");
    const minSeconds = Math.floor((Date.now() - joinedBy) / 1000);
    guild.member.leaveVoice();
    await expect.poll(() => texts(guild.general)).toContain(`Left <#${guild.voice.id}>`);
    const [, minutes = 0, seconds = 0] = /after (?:(\d+) minutes?\D*)?(?:(\d+) second)?/.exec(texts(guild.general));
    expect(minutes * 60 + Number(seconds)).toBeGreaterThanOrEqual(minSeconds);
  };
}

async function interruptedRule({ sandbox }) {
  const guild = sandbox.discord.createGuild();
  const role = guild.addRole("Helped");
  const steps = [
    { type: "send", text: "Opening" },
    { type: "create_channel", name: "ticket" },
    { type: "add_role", role: role.id },
  ];
  await setRules(sandbox, guild, { trigger: { type: "message", text: "help" }, steps });
  const hold = guild.faults.inject("POST /guilds/*/channels", { hold: true, afterApplying: true, times: 1 });
  guild.member.say("help");
  await hold.reached;
  return {
    isPending: () => !guild.member.roles.has(role),
    async check() {
      hold.lift();
      await expect.poll(async () => (await guild.admin.run("rules list")).text).toContain("To avoid running it twice");
      expect(guild.member.roles.has(role)).toBe(true);
      expect(guild.channels.filter(({ name }) => name === "ticket")).toHaveLength(1);
      expect(texts(guild.general)).toBe("help\nOpening");
    },
  };
}

export const afterBackup = [ruleTriggersInProgress];
export const timers = [interruptedRule];
