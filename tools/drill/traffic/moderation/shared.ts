import type { Channel, Person, Reply, Wait } from "../../../sandbox/discord/index.ts";
import {
  type Count,
  type Evidence,
  type ExpectedCase,
  getExpectedRange,
  type ReportedOutcome,
} from "../../evidence.ts";
import type { AnswerPatterns, Attempt } from "../../journal.ts";
import type { Random } from "../../random.ts";
import type { Workload, WorkloadContext } from "../workload.ts";

export const HOUR_MS = 3_600_000;

/** What a long task shows before its report. */
const PROGRESS = /^(Purging|Locking|Banning|Undoing)…|^I'm looking up/;
const PREVIEW = /^(Ban|Undo) \d+ \w+\?/;

type Options = Parameters<Person["run"]>[1];
type Patterns = Pick<AnswerPatterns, "done" | "unsure">;

/** What a step leaves behind: a function that compares the final state with what the moderator was told. */
export type Inspection = (evidence: Evidence) => void;

/** Builds a workload whose steps are independent of each other, and which must work without Postgres. */
export function createWorkload(run: (random: Random, serial: number) => Promise<Inspection> | Inspection): Workload {
  const inspections: Inspection[] = [];
  const step = async (random: Random, serial: number): Promise<void> =>
    void inspections.push(await run(random, serial));
  return {
    step,
    stepWithoutDatabase: step,
    addEvidence(evidence): void {
      for (const inspect of inspections) inspect(evidence);
    },
  };
}

/** A new moderator, so that one step's actions never count toward another's limit or get undone with them. */
export class Moderator {
  readonly person: Person;
  readonly #journal: WorkloadContext["journal"];

  constructor({ guild, journal }: WorkloadContext, serial: number | string) {
    this.person = guild.addMember(`staff-${serial}`, { roles: [guild.modRole] });
    this.#journal = journal;
  }

  run(command: string, options: Options, patterns: Patterns, channel?: Channel): Promise<Attempt> {
    const send = (wait: Wait): Promise<Reply> => this.person.run(command, options, { ...wait, channel });
    return this.#ask(`/${command}`, { ...patterns, interim: PROGRESS }, send);
  }

  /** Runs a command that shows a preview, and clicks its button. Without a preview, the command counts as refused. */
  async confirm(command: string, options: Options, button: string, patterns: Patterns): Promise<ReportedOutcome> {
    const { told, reply } = await this.run(command, options, { done: RegExp(button) });
    if (told !== "done" || !reply) return "refused";
    const interim = RegExp(`${PROGRESS.source}|${PREVIEW.source}`);
    const click = await this.#ask(`"${button}"`, { ...patterns, interim }, (wait) => reply.click(button, wait));
    return click.told;
  }

  #ask(what: string, patterns: AnswerPatterns, send: (wait: Wait) => Promise<Reply>): Promise<Attempt> {
    return this.#journal.ask(`${what} by ${this.person.name}`, { ...patterns, isModeration: true }, send);
  }
}

/** The case that a command should have left. */
export function expectCase(action: string, target: Person | Channel, reason: string, attempt: Attempt): ExpectedCase {
  return {
    subject: `the ${action} of ${target.name} ("${reason}")`,
    ...getExpectedRange(attempt.told),
    action,
    targetId: target.id,
    reasons: [reason],
    number: parseCaseNumber(attempt),
  };
}

export function parseCaseNumber({ told, text }: Attempt): number | undefined {
  const number = /^Case #(\d+)$/m.exec(text)?.[1];
  return told === "done" && number ? Number(number) : undefined;
}

/** Whether something should still be in force after one request to apply it and another to lift it. */
export function getRangeInForce(applied: ReportedOutcome, lifted: ReportedOutcome): Pick<Count, "min" | "max"> {
  return {
    min: Number(applied === "done" && lifted === "refused"),
    max: Number(applied !== "refused" && !(applied === "done" && lifted === "done")),
  };
}

/** The length of the member's timeout from now, rounded to whole hours. */
export function getTimeoutHours({ timeoutUntil }: Person): number {
  return timeoutUntil ? Math.max(0, Math.round((timeoutUntil.getTime() - Date.now()) / HOUR_MS)) : 0;
}
