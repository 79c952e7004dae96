import { setTimeout as sleep } from "node:timers/promises";
import type { Channel, FieldValues, Guild, Person, Reply, Role } from "../../sandbox/discord/index.ts";
import { InteractionFailed } from "../../sandbox/discord/index.ts";
import type { Sandbox } from "../../sandbox/index.ts";
import type { Evidence } from "../evidence.ts";
import type { Journal } from "../journal.ts";
import type { Random } from "../random.ts";
import type { CallTool } from "./remote.ts";

export interface WorkloadContext {
  sandbox: Sandbox;
  guild: Guild;
  journal: Journal;
  mcp: CallTool;
  /** How long the traffic lasts. */
  seconds: number;
}

/** One kind of traffic in one server. */
export interface Workload {
  /** Steps overlap. `serial` is unique to the step, for labelling what it causes. */
  step(random: Random, serial: number): Promise<void> | void;
  /** Runs once at the end of the long Postgres outage, when everything else works. */
  stepWithoutDatabase?(random: Random, serial: number): Promise<void> | void;
  /** Runs after all faults have been lifted. */
  finish?(): Promise<void>;
  /** Adds what people were told and the current state. It has no side effects, so it can be called again. */
  addEvidence(evidence: Evidence): Promise<void> | void;
  /** Runs last of all, after the clock has been moved 15 minutes forward. */
  addLaterEvidence?(evidence: Evidence): Promise<void>;
}

const MAX_ATTEMPTS = 20;

/** Retries set-up and inspection, which are not under test, since an interaction may be late on a busy machine. */
export async function withRetries<T>(work: () => Promise<T>): Promise<T> {
  for (let tries = 1; ; tries++) {
    try {
      return await work();
    } catch (error) {
      if (!(error instanceof InteractionFailed) || tries === MAX_ATTEMPTS) throw error;
      await sleep(500);
    }
  }
}

/** `section` is the title of one of the feature's sections. */
export async function openSettings(guild: Guild, feature: string, section: string): Promise<Reply> {
  const page = await (await guild.admin.run("config")).select(feature);
  const form = await page.click(`Edit ${section}`);
  if (!form.modal) throw new InteractionFailed(`No form opened: ${form.text}`);
  return form;
}

export function configure(guild: Guild, feature: string, section: string, values: FieldValues): Promise<void> {
  return withRetries(async () => {
    const { text } = await (await openSettings(guild, feature, section)).submit(values);
    if (!text.includes("Saved")) throw new Error(`The settings were refused: ${text}`);
  });
}

export function addMembers(guild: Guild, name: string, count: number, roles: Role[] = []): Person[] {
  return Array.from({ length: count }, (_, index) => guild.addMember(`${name}-${index + 1}`, { roles }));
}

/** Adds enough members for each step of a workload to use a new one. They join before welcomes are turned on. */
export function addParticipants({ guild, seconds }: WorkloadContext, name: string): Person[] {
  return addMembers(guild, name, 2 + Math.ceil(seconds / 6));
}

export function describeMember({ name, guild }: Person): string {
  return `${name} in ${guild.name}`;
}

/** Counts the bot's messages in the channel that contain all of these parts. */
export function countPostsWith(channel: Channel, ...parts: string[]): number {
  const posts = channel.messages.filter(({ author }) => author.id === channel.world.application.id);
  return posts.filter(({ text }) => parts.every((part) => text.includes(part))).length;
}
