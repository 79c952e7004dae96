import { InteractionFailed } from "../../sandbox/discord/index.ts";
import { type Entry, rss } from "../../sandbox/web/formats.ts";
import { exactly } from "../evidence.ts";
import { addMembers, countPostsWith, type Workload, type WorkloadContext, withRetries } from "./workload.ts";

const FEED = "Blog";
const CHECKED = /^(There are no new items|Posted \d)/;

/** A blog gains a post. An admin triggers the check, because the shortest polling interval is longer than a drill. */
export async function feeds({ sandbox, guild, journal }: WorkloadContext): Promise<Workload> {
  const [admins, channel] = [addMembers(guild, "editor", 4, [guild.adminRole]), guild.addChannel("news")];
  const entries: Entry[] = [];
  function publish(serial: number): string {
    entries.unshift({ title: `Post ${serial} here`, link: `https://example.com/${serial}` });
    return sandbox.upstreams.web.serve(`/${guild.id}`, rss(FEED, entries));
  }
  const url = publish(0);
  await withRetries(() => guild.admin.run("feed add", { url, channel }));

  return {
    async step(random, serial): Promise<void> {
      publish(serial);
      await journal.ask(`/feed check in ${guild.name}`, { done: CHECKED }, (wait) =>
        random.pick(admins).run("feed check", { feed: FEED }, wait),
      );
    },
    finish: () =>
      withRetries(async () => {
        const { text } = await guild.admin.run("feed check", { feed: FEED });
        if (!CHECKED.test(text)) throw new InteractionFailed(`/feed check: ${text}`);
      }),
    addEvidence({ posts }): void {
      for (const { title = "" } of entries.slice(0, -1)) {
        posts.push({
          subject: `Posts of "${title}" in ${guild.name}`,
          ...exactly(1),
          seen: countPostsWith(channel, title),
        });
      }
    },
  };
}
