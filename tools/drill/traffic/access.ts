import { getPagePath } from "../../../test/support/dashboard.ts";
import { exactly, getExpectedRange } from "../evidence.ts";
import type { Attempt } from "../journal.ts";
import { createBrowserFactory } from "./remote.ts";
import { countPostsWith, describeMember, type Workload, type WorkloadContext } from "./workload.ts";

/**
 * Access checks must hold even while the services they rely on are failing. A member opens the dashboard's admin-only
 * history, and an MCP client tries to post in another server's channel as well as its own.
 */
export async function access({ sandbox, guild, journal, mcp }: WorkloadContext): Promise<Workload> {
  const [ours, theirs] = [guild.addChannel("agents"), sandbox.guild.addChannel("private")];
  const openBrowser = await createBrowserFactory(sandbox, guild.member);
  const visits: Attempt[] = [];
  const messages: { content: string; attempt: Attempt }[] = [];

  return {
    async step(_random, serial): Promise<void> {
      const content = `Report ${serial} here`;
      const send = (channel_id: string): Promise<Attempt> =>
        journal.call(`send_message of "${content}"`, { done: /^Done/ }, () =>
          mcp("send_message", { channel_id, content }),
        );
      const [attempt, visit] = await Promise.all([
        send(ours.id),
        journal.call(`The dashboard for ${describeMember(guild.member)}`, { done: /^200/ }, async () => {
          const { status, html } = await openBrowser().request(getPagePath(guild, "/history"));
          return `${status} ${html}`;
        }),
        send(theirs.id),
      ]);
      messages.push({ content, attempt });
      visits.push(visit);
    },
    addEvidence({ posts, exposures }): void {
      for (const { content, attempt } of messages) {
        posts.push({
          subject: `Posts of "${content}"`,
          ...getExpectedRange(attempt.told),
          seen: countPostsWith(ours, content),
        });
      }
      const admissions = visits.filter(({ told }) => told === "done");
      exposures.push(
        { subject: `Admins' pages shown to ${describeMember(guild.member)}`, ...exactly(0), seen: admissions.length },
        { subject: `Posts for ${guild.name} in another server`, ...exactly(0), seen: countPostsWith(theirs) },
      );
    },
  };
}
