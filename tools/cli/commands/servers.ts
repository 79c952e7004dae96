import { detail, done, formatCount, warn } from "../output.ts";
import { formatCommand, type Project } from "../project.ts";
import { requireConsent } from "../prompts.ts";
import { requireWorker } from "../worker.ts";

export async function listRemovedServers(project: Project, { url }: { url?: string }): Promise<void> {
  const servers = await (await requireWorker(project, url)).fetchRemovedServers();
  if (servers.length === 0) return done("There's no stored data for servers that the bot was removed from");
  console.log(`The bot was removed from ${formatCount(servers.length, "server")} whose data is still stored:`);
  for (const { id, removedAt, deleteAt } of servers) {
    const deletion = deleteAt ? `, will be deleted on ${deleteAt.slice(0, 10)}` : "";
    detail(`${id}  removed on ${removedAt.slice(0, 10)}${deletion}`);
  }
  console.log(`To delete a server's data now, run ${formatCommand(project, "servers delete <id>")}.`);
}

/** The Worker refuses if the bot is still in the server. */
export async function deleteServerData(
  project: Project,
  guildId: string,
  { url, yes }: { url?: string; yes?: boolean },
): Promise<void> {
  const worker = await requireWorker(project, url);
  if (!yes) {
    await requireConsent(
      `Permanently delete all data for server ${guildId} from ${worker.url}, including its cases, settings and rules?`,
    );
  }
  const rows = await worker.deleteServer(guildId);
  if (rows === 0) {
    return warn(
      `The database had no data for server ${guildId}.`,
      `Run ${formatCommand(project, "servers removed")} to check the ID.`,
    );
  }
  done(`Deleted all data for server ${guildId}. Any earlier backups still contain it`);
}
