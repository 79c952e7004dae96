import {
  type Cooldown,
  clip,
  day,
  type GuildContext,
  localMap,
  type Message,
  type Translate,
  UserError,
  withServerLocale,
} from "edgewise";
import { spendCooldowns } from "edgewise/commands";
import {
  type Placeholder,
  type PlaceholderValue,
  renderTemplate,
  type TemplateFormat,
  type TemplateSubject,
} from "edgewise/text";
import type { Authority } from "./authority.ts";
import type { SavedRule } from "./format.ts";
import { builtInPlaceholders } from "./template-variables.ts";
import type { TriggerEvent } from "./trigger-event.ts";

/** Variables can be built from other variables, so their length must be capped. */
const maxValueLength = 4000;

export type Destination = { to: "reply" } | { to: "dm" } | { to: "channel"; channelId: string };

/** The progress of a run. It is stored after each step, so later releases must still be able to read it. */
export interface RunState extends Pick<SavedRule, "authorId" | "rule"> {
  readonly id: string;
  readonly ruleId: string;
  readonly startedAt: number;
  /** The event that started the run. */
  readonly happening: TriggerEvent;
  /** The history's summary of each finished step, or "" for a skipped one. Its length is the index of the next step. */
  done: string[];
  /** The run started over a rate limit, so only its essential steps run. */
  isThrottled?: boolean;
  /** The error from the first step that failed. After a failure, only essential steps run. */
  problem?: string;
  /** Step types to skip, because they may depend on a step that failed or was skipped. */
  blockedTypes?: string[];
  /** The roles that this run has added. Removing one of them is never skipped. */
  givenRoles?: string[];
  resumeAt?: number;
  /** The variables that earlier steps have set. */
  own: [name: string, value: PlaceholderValue][];
  destination?: Destination;
  mentionsUser?: boolean;
  publishes?: boolean;
  /** The roles that later messages ping. */
  roles: string[];
  readonly isPrivate: boolean;
  /** Whether the rule deletes messages or punishes members. */
  readonly protects?: boolean;
}

export const maxDelay = 30 * day;

const lifetime = maxDelay + 2 * day;
export const runs = localMap<RunState>("rules.runs", { lifetime });
/** An index of the runs that have a delay, so that they can be counted and found without loading each one. */
export const waitingRuns = localMap<{ ruleId: string; userId: string }>("rules.waiting", { lifetime });

export function createRunState({ id, authorId, rule }: Omit<SavedRule, "revision">, event: TriggerEvent): RunState {
  const own = Object.entries(event.variables ?? {}).map(([name, text]): RunState["own"][number] => [name, { text }]);
  const start = { id: crypto.randomUUID(), startedAt: Date.now(), done: [], own, roles: [] };
  return { ...start, ruleId: id, authorId, rule, happening: event, isPrivate: rule.trigger?.private === true };
}

/** The context that a block's `plan` receives. */
export class Run implements TemplateSubject {
  readonly authority: Authority;
  readonly ctx: GuildContext;
  readonly t: Translate;
  readonly state: RunState;
  readonly event: TriggerEvent;
  readonly users: TemplateSubject["users"];
  readonly server: TemplateSubject["server"];
  /** Receives the reply while a custom command is still waiting for its response. */
  answer: ((message: Message) => void) | undefined;

  constructor(authority: Authority, state: RunState) {
    this.authority = authority;
    this.ctx = authority.ctx;
    this.t = authority.ctx.t;
    this.state = state;
    this.event = state.happening;
    this.users = [state.happening.user];
    this.server = { name: authority.hierarchy.server.name };
  }

  get channelId(): string {
    if (this.event.channelId === undefined) throw new UserError("This trigger isn't tied to a channel.");
    return this.event.channelId;
  }

  /** When the current step became due. It may run much later if it has to wait in a queue. */
  get dueAt(): number {
    return this.state.resumeAt ?? this.event.at ?? this.state.startedAt;
  }

  /** The idempotency key for this step's message, so that a retry does not post it twice. */
  get idempotencyKey(): string {
    return `rule/${this.state.id}/${this.state.done.length}`;
  }

  /** The reason shown in Discord's audit log. */
  get reason(): string {
    return withServerLocale(this.ctx).t("Rule “{name}”", { name: this.state.rule.name });
  }

  /** The rule's own variables come first, so that one named `server` or `count` wins over the built-in placeholder. */
  get placeholders(): Placeholder<Run>[] {
    return [...this.state.own.map(([name, value]) => ({ name, read: () => value })), ...builtInPlaceholders];
  }

  fill(template: string, format: TemplateFormat): Promise<string> {
    return renderTemplate<Run>(template, this.placeholders, this, format);
  }

  setVariable(name: string, { text, markdown }: PlaceholderValue): void {
    const value = { text: clip(text, maxValueLength), markdown: markdown && clip(markdown, maxValueLength) };
    this.state.own = [...new Map(this.state.own).set(name, value)];
  }

  spendCooldown(cooldown: Cooldown): void {
    spendCooldowns({ storage: this.ctx.storage, user: this.event.user }, [cooldown]);
  }
}
