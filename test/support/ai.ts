import type { AiMock } from "../../tools/sandbox/ai/index.ts";
import type { Guild, Message, Person, Reply } from "../../tools/sandbox/discord/index.ts";
import type { Sandbox } from "../../tools/sandbox/index.ts";
import { test as base, expect } from "../harness.ts";

/** `ai` is the mock's state. A request that a provider would refuse fails the test, even if a fallback hid it. */
export const test = base.extend<{ ai: AiMock["state"] }>({
  ai: async ({ sandbox }, use) => {
    const { state } = sandbox.upstreams.ai;
    await use(state);
    expect(state.violations).toEqual([]);
  },
});

export async function ask(sandbox: Sandbox, person: Person, prompt: string, image?: File): Promise<Reply> {
  const reply = await person.run("ask", { prompt, ...(image && { image }) }, { until: "acknowledged" });
  await sandbox.idle();
  return reply;
}

export async function approvalIn(guild: Guild): Promise<Message> {
  const find = (): Message | undefined =>
    guild.general.messages.find(({ text }) => text.includes("do you want me to run"));
  await expect.poll(find).toBeDefined();
  return find() ?? expect.unreachable();
}
