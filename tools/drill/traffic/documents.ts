import { png } from "../../sandbox/web/formats.ts";
import { waitUntilNone } from "../settle.ts";
import { countPostsWith, type Workload, type WorkloadContext } from "./workload.ts";

const MAX_DOCUMENTS = 10;
const HOUR_MS = 3_600_000;

const SCHEDULE = `
  insert into scheduled_documents (id, guild_id, title, url, channel_id, weekday, minutes, settled_until)
  values ($1, $2, $3, $4, $5, $6, $7, now() - interval '3 days') on conflict do nothing`;

/** A weekly document becomes due. The form accepts no past date, so this writes to Postgres and reloads. */
export async function documents({ sandbox, guild }: WorkloadContext): Promise<Workload> {
  const channel = guild.addChannel("canteen");
  const url = sandbox.upstreams.web.serve(`/${guild.id}/menu.png`, png());
  const due = new Date(Date.now() - HOUR_MS);
  const when = [due.getUTCDay(), due.getUTCHours() * 60 + due.getUTCMinutes()];
  const titles = new Map<string, string>();

  return {
    async step(_random, serial): Promise<void> {
      if (titles.size === MAX_DOCUMENTS) return;
      const [id, title] = [crypto.randomUUID(), `Menu ${serial} here`];
      titles.set(id, title);
      let isReloaded = false;
      await waitUntilNone(async () => {
        await sandbox.sql(SCHEDULE, [id, guild.id, title, url, channel.id, ...when]);
        isReloaded ||= (await sandbox.operate("POST", "/reload")).ok;
        return isReloaded ? [] : ["a reload"];
      });
    },
    async addEvidence({ posts, at }): Promise<void> {
      const timers = await sandbox.timers();
      for (const [id, title] of titles) {
        // A third attempt is scheduled later than the drill waits.
        const isPutOff = timers.some(({ name, dueAt }) => name?.includes(id) && dueAt < at + HOUR_MS);
        const subject = `Posts of "${title}" in ${guild.name}`;
        posts.push({ subject, min: Number(!isPutOff), max: 1, seen: countPostsWith(channel, title) });
      }
    },
  };
}
