import { randomInt } from "node:crypto";
import { writeFile } from "node:fs/promises";
import { Command, InvalidArgumentError } from "commander";
import { type CheckResult, machineCheck, runChecks } from "./checks/index.ts";
import { startDrill } from "./drill.ts";
import { faults } from "./faults.ts";
import { countOutcomes, formatCounts, formatDatabaseOutage, formatResult } from "./report.ts";

/** A longer run would reach the bot's own limits, such as the one on drastic actions. */
const [MIN_SECONDS, MAX_SECONDS] = [5, 300];

function parseSeconds(text: string): number {
  const seconds = Number(text);
  if (Number.isInteger(seconds) && seconds >= MIN_SECONDS && seconds <= MAX_SECONDS) return seconds;
  throw new InvalidArgumentError(`Give a whole number from ${MIN_SECONDS} to ${MAX_SECONDS}.`);
}

const {
  seed = String(randomInt(1_000_000)),
  seconds,
  allowLate,
  trace,
} = new Command("npm run drill --")
  .description("Send the bot mixed traffic while breaking all around it, then check that it kept its word")
  .option("--seed <text>", "fixes the choice of traffic and faults (default: a random one)")
  .option("--seconds <count>", "how long traffic and faults last", parseSeconds, 60)
  .option("--allow-late", "do not fail for acknowledgements that were late while the machine stalled")
  .option("--trace <file>", "write the evidence, the Worker's log and Discord's there, as JSON")
  .parse()
  .opts<{ seed?: string; seconds: number; allowLate?: true; trace?: string }>();

const isAllowed = ({ check }: CheckResult): boolean => allowLate === true && check === machineCheck;
const progress = (text: string): void => console.log(`${process.uptime().toFixed(0).padStart(5)} s  ${text}`);

progress(`Starting: npm run drill -- --seed ${seed} --seconds ${seconds}`);
await using drill = await startDrill({ seed, seconds, faults, hasDatabaseOutage: true });
progress("Sending traffic and faults, then waiting until the bot is idle");
const hits = await drill.run();
const beforeCron = runChecks(await drill.gather()).flatMap(({ problems }) => problems);
progress("Running the hourly cron tick");
await drill.tick();
const evidence = await drill.gather();
await drill.skipAhead(evidence);
const verdicts = runChecks(evidence);
progress("Done");

console.log(formatCounts("Faults that hit", hits));
console.log(formatDatabaseOutage(evidence));
console.log(formatCounts("Interactions", countOutcomes(evidence, drill.journal.attempts)));
const mended = new Set(beforeCron).difference(new Set(verdicts.flatMap(({ problems }) => problems)));
if (mended.size > 0) console.log(["\nPut right only by the cron tick", ...mended].join("\n         "));
console.log("\nChecks");
for (const verdict of verdicts) console.log(formatResult(verdict, isAllowed(verdict) ? "allowed" : "FAILED"));

if (trace) {
  const logs = { logs: drill.sandbox.logs, companions: drill.companions.all.map((one) => one.logs) };
  await writeFile(
    trace,
    JSON.stringify({ evidence: { ...evidence, texts: undefined }, ...logs, discord: drill.calls }),
  );
}
if (verdicts.some((verdict) => verdict.problems.length > 0 && !isAllowed(verdict))) process.exitCode = 1;
