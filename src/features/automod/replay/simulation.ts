import { ChannelType } from "discord-api-types/v10";
import { clip, displayName, type GuildContext } from "edgewise";
import { callsLeft } from "edgewise/jobs";
import type { RoleHierarchy } from "edgewise/members";
import { isThread } from "edgewise/messages";
import type { RecentMessage } from "../../recent-messages/index.ts";
import { isHarsher } from "../actions.ts";
import { isExemptMember, runUnlessExemptChannel } from "../exemptions.ts";
import {
  type Action,
  createDetector,
  type Detector,
  type FilterId,
  type Hit,
  type ScannedMessage,
  type SettingsReader,
} from "../filters/index.ts";
import { isForeignInvite, peekForeignInvite } from "../invites.ts";
import { automodSettings } from "../settings.ts";

/** Everything that automod would have done to one member. */
export interface Outcome {
  action: Action;
  readonly filters: Set<FilterId>;
  /** By ID. Only a message that triggered a filter itself has its text here. */
  readonly messages: Map<string, { readonly channelId: string; readonly text?: string }>;
  /** The name that was found inappropriate. */
  name?: string;
}

export const maxSampleLength = 200;
/** The rest of the request needs these calls to show the result. */
const reservedCalls = 25;

/** Runs automod's filters with one set of settings, and notes what would have happened instead of doing it. */
export class Simulation {
  /** By user ID. */
  readonly outcomes = new Map<string, Outcome>();
  /** Set if there were too many invites or threads to look up, so that some hits may not be real. */
  isApproximate = false;
  readonly #ctx: GuildContext;
  readonly #settings: SettingsReader;
  readonly #hierarchy: RoleHierarchy;
  readonly #detector: Detector;
  readonly #exemptChannels = new Map<string, boolean>();
  readonly #exemptMembers = new Map<string, boolean>();
  readonly #checkedNames = new Map<string, string>();

  constructor(ctx: GuildContext, settings: SettingsReader, hierarchy: RoleHierarchy) {
    this.#ctx = ctx;
    this.#settings = settings;
    this.#hierarchy = hierarchy;
    this.#detector = createDetector(settings);
  }

  async check(message: RecentMessage, scanned: ScannedMessage): Promise<void> {
    if (this.#isExemptAuthor(message)) return;
    if (this.#checkedNames.get(message.author.id) !== displayName(message.author)) await this.#checkName(message);
    if (this.#exemptChannels.get(message.channelId) ?? (await this.#lookUpChannel(message))) return;
    for (const hit of this.#detector.checkMessage(scanned)) {
      if (await this.#counts(hit)) this.#record(hit, scanned);
    }
  }

  #isExemptAuthor({ author }: RecentMessage): boolean {
    const key = `${author.id} ${author.member?.roles}`;
    const isExempt = this.#exemptMembers.get(key) ?? isExemptMember(this.#ctx, this.#hierarchy, author, this.#settings);
    this.#exemptMembers.set(key, isExempt);
    return isExempt;
  }

  async #checkName({ author }: RecentMessage): Promise<void> {
    const name = displayName(author);
    this.#checkedNames.set(author.id, name);
    const hit = this.#detector.checkName(author);
    if (hit && (await this.#counts(hit))) this.#addOutcome(author.id, hit.filter, hit.action).name = name;
  }

  async #lookUpChannel(message: RecentMessage): Promise<boolean> {
    const { channelId, channelType: type = ChannelType.GuildText } = message;
    const needsParent = isThread({ type }) && this.#settings.get(automodSettings).exemptChannels.length > 0;
    // Treated as a plain channel, a thread is still exempt if it is listed itself.
    const channel = { channelId, channelType: needsParent && this.#mayCall() ? type : ChannelType.GuildText };
    const isExempt = !(await runUnlessExemptChannel(this.#ctx, channel, () => true, this.#settings));
    this.#exemptChannels.set(channelId, isExempt);
    return isExempt;
  }

  /** Invites to this server are allowed. */
  async #counts({ inviteCodes }: Hit): Promise<boolean> {
    for (const code of inviteCodes ?? []) {
      const known = peekForeignInvite(this.#ctx, code);
      if (known ?? (!this.#mayCall() || (await isForeignInvite(this.#ctx, code)))) return true;
    }
    return inviteCodes === undefined;
  }

  #mayCall(): boolean {
    if (callsLeft() > reservedCalls) return true;
    this.isApproximate = true;
    return false;
  }

  #record({ filter, action, messages, offenderIds }: Hit, current: ScannedMessage): void {
    for (const userId of offenderIds) this.#addOutcome(userId, filter, action);
    for (const { id, channelId, authorId } of messages) {
      const listed = this.#addOutcome(authorId, filter, { kind: "delete" }).messages;
      const text = id === current.id ? clip(current.text, maxSampleLength) : undefined;
      if (!listed.has(id)) listed.set(id, { channelId, text });
    }
  }

  #addOutcome(userId: string, filter: FilterId, action: Action): Outcome {
    const outcome = this.outcomes.get(userId) ?? { action, filters: new Set(), messages: new Map() };
    if (isHarsher(action, outcome.action)) outcome.action = action;
    outcome.filters.add(filter);
    this.outcomes.set(userId, outcome);
    return outcome;
  }
}
