import { onTestFinished } from "vitest";
import { configure, expect, test } from "../../../test/harness.ts";
import { fetchSnapshot } from "../../../test/support/playground-api.ts";
import { startPlayground } from "./index.ts";

test("a join and a message reach the Worker through the companion", async ({ sandbox, guild, companion: _ }) => {
  const playground = await startPlayground({ ...sandbox, guild }, { port: 0 });
  onTestFinished(() => playground.close());
  await configure(guild, "welcome", { Channel: guild.general, Message: "Ahoy, {name}" });
  await configure(guild, "typed", { Prefix: "!" });
  for (const action of [{ type: "invite" }, { type: "say", content: "!queue", files: [] }]) {
    const body = JSON.stringify({ userId: guild.member.id, channelId: guild.general.id, action });
    await fetch(`${playground.url}/api/actions`, { method: "POST", body });
  }
  const shown = async () => JSON.stringify((await fetchSnapshot(playground.url)).messages);
  await expect.poll(shown).toContain("Ahoy, ");
  await expect.poll(shown).toContain("The queue is empty");
});
