import { createdAt, day, displayName, type Person } from "edgewise";
import { prepareForSearch, type WordMatcher } from "edgewise/text";
import { assignGroups, findDuplicates } from "./duplicates.ts";
import { hash, takeFingerprint } from "./fingerprint.ts";
import { History, type Post, takeUnlisted, toMessageRef } from "./history.ts";
import { LinkPolicy } from "./link-policy.ts";
import { findLinks, type Link } from "./links.ts";
import { countEmoji, hasTooManyCaps } from "./style.ts";
import { type Detector, type FilterConfig, type FilterId, filterIds, type Hit, type ScannedMessage } from "./types.ts";
import { compileBlockedWords } from "./words.ts";

/** What a filter found. Unless it says otherwise, it applies to the current message and its author. */
type Finding = Partial<Omit<Hit, "filter" | "action">>;

/** More than the longest message that Discord allows, even with a forward and its embeds. */
const maxTextLength = 16_000;
const maxMentions = 101;
const newcomerAge = day;
const newAccountAge = 14 * day;

export function buildDetector(config: FilterConfig, saved: unknown): Detector {
  return new FilterSet(config, saved);
}

class FilterSet implements Detector {
  readonly #config: FilterConfig;
  readonly #history: History;
  readonly #linkPolicy: LinkPolicy;
  readonly #findWord: WordMatcher;
  readonly #findNameWord: WordMatcher;

  constructor(config: FilterConfig, saved: unknown) {
    const rates = [config.messageRate, config.repeatRate, config.crowdRate, config.mentionRate];
    this.#config = config;
    this.#history = new History(Math.max(...rates.map(({ period }) => period)), saved);
    this.#linkPolicy = new LinkPolicy(config);
    this.#findWord = compileBlockedWords(config.words, config.exceptions);
    this.#findNameWord = compileBlockedWords(config.nameWords, config.exceptions);
  }

  checkMessage(message: ScannedMessage): Hit[] {
    const config = this.#config;
    const history = this.#history;
    const markdown = message.text.slice(0, maxTextLength);
    const text = prepareForSearch(markdown);
    const links = findLinks(markdown);
    const fingerprint = takeFingerprint(message, text, links, this.#linkPolicy);
    const post = toPost(message, assignGroups(history, fingerprint), fingerprint.payloads.length > 0);
    history.add(post);

    const checks: Partial<Record<FilterId, () => Finding | undefined>> = {
      words: () => toFinding(this.#findWord(text)),
      invites: () => this.#findInvites(links),
      links: () => this.#findBlockedLink(links),
      rate: () => this.#checkRate(post),
      duplicates: () => findDuplicates({ post, fingerprint, history, limits: config }),
      mentions: () => this.#checkMentions(post),
      caps: () => (hasTooManyCaps(markdown, config.capsPercent) ? {} : undefined),
      emoji: () => (countEmoji(markdown) > config.emojiLimit ? {} : undefined),
    };
    return filterIds.flatMap((filter) => {
      const action = config.actions[filter];
      const finding = action && checks[filter]?.();
      if (!action || !finding) return [];
      return { filter, action, messages: [toMessageRef(message)], offenderIds: [message.authorId], ...finding };
    });
  }

  checkName(member: Person): Hit | undefined {
    const action = this.#config.actions.names;
    if (!action) return undefined;
    const name = displayName(member);
    // A number at the end of a name isn't part of the word before it.
    const text = prepareForSearch(`${name} / ${name.replace(/\d+$/, "")}`);
    const links = findLinks(name);
    const finding =
      toFinding(this.#findWord(text) ?? this.#findNameWord(text)) ??
      this.#findBlockedLink(links) ??
      this.#findInvites(links);
    return finding && { filter: "names", action, messages: [], offenderIds: [member.id], ...finding };
  }

  save(): unknown {
    return this.#history.save();
  }

  #findInvites(links: readonly Link[]): Finding | undefined {
    const invites = this.#linkPolicy.listInvites(links);
    const thirdParty = invites.find(({ code }) => !code);
    const shown = thirdParty ?? invites[0];
    if (!shown) return undefined;
    const inviteCodes = thirdParty ? undefined : [...new Set(invites.flatMap(({ code }) => code ?? []))];
    return { match: shown.host + shown.path, inviteCodes };
  }

  #findBlockedLink(links: readonly Link[]): Finding | undefined {
    return toFinding(links.find((link) => this.#linkPolicy.isBlocked(link))?.host);
  }

  #checkRate(post: Post): Finding | undefined {
    if (post.weight === 0) return undefined;
    const { count, period } = this.#config.messageRate;
    const posts = this.#history.list(post.authorId, post.at, period).filter(({ weight }) => weight > 0);
    const total = posts.reduce((sum, { weight }) => sum + weight, 0);
    return total > count ? { messages: takeUnlisted("rate", posts).map(toMessageRef) } : undefined;
  }

  #checkMentions(post: Post): Finding | undefined {
    if (post.mentions.length === 0) return undefined;
    const { mentionLimit, mentionRate } = this.#config;
    const earlier = this.#history.list(post.authorId, post.at, mentionRate.period).filter(({ id }) => id !== post.id);
    const posts = [...earlier.filter(({ mentions }) => mentions.length > 0), post];
    // One message is judged by its own limit, even if that is the higher of the two.
    const isOverRate = posts.length > 1 && new Set(posts.flatMap(({ mentions }) => mentions)).size > mentionRate.count;
    if (!isOverRate && post.mentions.length <= mentionLimit) return undefined;
    return { messages: takeUnlisted("mentions", isOverRate ? posts : [post]).map(toMessageRef) };
  }
}

function toFinding(match: string | undefined): Finding | undefined {
  return match === undefined ? undefined : { match };
}

function toPost(message: ScannedMessage, groups: Post["groups"], hasPayload: boolean): Post {
  const { at, isEdit, attachments, mentionedUserIds, mentionedRoleIds, mentionsEveryone } = message;
  const tenure = getTenure(message);
  const mentioned = new Set([...mentionedUserIds, ...mentionedRoleIds, ...(mentionsEveryone ? ["everyone"] : [])]);
  // Phones can send an album as one message for each photo.
  const weight = attachments.length > 0 && tenure === "established" ? 0.5 : 1;
  return {
    ...toMessageRef(message),
    at,
    weight: isEdit ? 0 : weight,
    tenure,
    mentions: [...mentioned].slice(0, maxMentions).map(hash),
    groups,
    hasPayload: hasPayload && !isEdit,
    isCharged: false,
    listedBy: [],
  };
}

function getTenure({ authorId, at, joinedAt }: ScannedMessage): Post["tenure"] {
  if (joinedAt === undefined || at - joinedAt >= newcomerAge) return "established";
  return at - createdAt(authorId) < newAccountAge ? "new-account" : "newcomer";
}
