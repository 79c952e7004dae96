import type { Evidence, RecordedCase } from "./evidence.ts";
import type { Target } from "./faults.ts";
import { classifyFailure } from "./journal.ts";
import { withRetries } from "./traffic/workload.ts";

const CASES = `
  select number, action, coalesce(user_id, channel_id, guild_id) as "targetId", coalesce(reason, '') as reason,
    state = 'pending' as "isPending", voided_at is not null as "isVoid"
  from moderation_cases where guild_id = $1 order by number`;

const NOT_BUGS = [
  // workerd logs this when a request with a body is cut, even though the Worker catches it.
  /^Uncaught \(in promise\); stack = Error: Network connection lost\.$/,
  // A cron tick throws so that Cloudflare shows it as failed. The causes, including any bugs, are logged separately.
  /^Uncaught.*; stack = Error: [\w ]+ of the plan failed; the log names/,
];

/** Adds the cases in Postgres, and the commands that moderators were answered for. */
export async function addCases(evidence: Evidence, { sandbox, journal }: Target): Promise<void> {
  for (const guild of sandbox.discord.guilds.values()) {
    // Automatic cases wait in the outbox until the server's next query.
    await withRetries(() => guild.admin.run("cases", { user: guild.member }));
    const rows = await sandbox.sql<Omit<RecordedCase, "server">>(CASES, [guild.id]);
    evidence.cases.push(...rows.map((row) => ({ ...row, server: guild.name })));
  }
  for (const { isModeration, reply, ...attempt } of journal.attempts) {
    // Other checks account for the commands that were never acknowledged.
    if (isModeration && (reply || attempt.text)) evidence.moderation.push(attempt);
  }
}

/** Adds the logs, everything sent to Discord, and the secrets that must appear in neither. */
export async function addRecords(evidence: Evidence, { sandbox, companions, journal, calls }: Target): Promise<void> {
  await sandbox.flushLogs();
  const { variables, discord } = sandbox;
  for (const [name, value] of Object.entries(variables)) {
    const secret = /_(TOKEN|SECRET|API_KEY)$/.test(name) ? value : decodeURIComponent(URL.parse(value)?.password ?? "");
    if (secret) evidence.secrets[name] = secret;
  }
  for (const [token, { id }] of discord.world.interactions) evidence.secrets[`The token of interaction ${id}`] = token;

  const logs = { "the Worker's log": sandbox.logs, "a companion's log": companions.all.flatMap((one) => one.logs) };
  for (const [source, lines] of Object.entries(logs)) {
    for (const line of lines) {
      const text = JSON.stringify(line);
      evidence.texts.push({ source, text });
      if (line.level === "error" && !NOT_BUGS.some((known) => known.test(line.message)))
        evidence.bugs.push(`In ${source}: ${text}`);
    }
  }
  for (const { kind, method, path, body, response } of calls) {
    const [source, sent] = kind === "rest" ? [`a ${method} to Discord`, body] : [`the response to ${path}`, response];
    if (sent !== undefined) evidence.texts.push({ source, text: JSON.stringify(sent) });
  }
  for (const { text } of journal.attempts) evidence.texts.push({ source: "an answer", text });
  for (const { source, problem } of discord.violations) {
    // The journal already accounts for acknowledgements that were late or cut off.
    if (classifyFailure({ message: problem }) === "invalid")
      evidence.bugs.push(`Discord would refuse ${source}: ${problem}`);
  }
}
