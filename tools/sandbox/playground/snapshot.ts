import type { APIApplicationCommand, APIMessage, ChannelType } from "discord-api-types/v10";

/** All that one person can see. The server sends it whole after every change, so the page never merges state. */
export interface Snapshot extends Directory {
  guild: { id: string; name: string };
  viewerId: string;
  botId: string;
  /** The accounts that the "Acting as" switch always offers. */
  personaIds: string[];
  /** The newest messages of every channel in `channels`, oldest first. */
  messages: ShownMessage[];
  /** In the viewer's language. */
  commands: APIApplicationCommand[];
  locale: string;
  /** The languages that the bot supports, by locale. */
  languages: Readonly<Record<string, string>>;
  /** The IDs of the channels in which the bot is typing. */
  typingIn: string[];
  notes: Note[];
  traffic: Exchange[];
  suggestions: Suggestion[];
  panels: PanelView[];
  links: Link[];
}

/** What a typed name or a mention can refer to. */
export interface Directory {
  people: Person[];
  /** Highest first. */
  roles: Role[];
  channels: Channel[];
}

export interface Person {
  id: string;
  name: string;
  username: string;
  bot: boolean;
  membership: "member" | "banned" | "gone";
  /** Highest first. */
  roleIds: string[];
  banReason: string | null;
  timedOutUntil: string | null;
  voiceChannelId: string | null;
}

export interface Role {
  id: string;
  name: string;
  color: number;
}

export interface Channel {
  id: string;
  name: string;
  type: ChannelType;
  topic: string | null;
  /** For a thread or forum post, its channel. */
  parentId: string | null;
  /** The commands that the viewer may use here. */
  commandIds: string[];
}

/** A message as one person's client has it: with all of its files, and `me` on the reactions that are theirs. */
export interface ShownMessage extends APIMessage {
  /** Its position in the chat. A reply appears where the command was run, above any notes about its effects. */
  at: number;
  /** The command that it answers, as typed: `/stock buy`. */
  command: { userId: string; name: string } | null;
}

/** Something that happened to a member. Discord shows little of this, so the playground notes it in the chat. */
export interface Note {
  id: number;
  at: number;
  kind: "joined" | "left" | "banned" | "unbanned" | "timed-out";
  userId: string;
}

/** One line of the inspector. Its bodies are fetched when it is opened. */
export interface Exchange {
  id: number;
  at: number;
  kind: "interaction" | "rest";
  title: string;
  /** 0 if no response was sent. */
  status: number;
  ms: number;
}

export interface ExchangeBodies {
  url: string;
  request: unknown;
  response: unknown;
}

export interface Suggestion {
  title: string;
  /** Runs on a click. If it ends in a colon, it is put in the message box to be finished. */
  line: string;
  /** The account to switch to first. */
  as?: "admin" | "mod" | "member";
}

export interface PanelItem {
  title: string;
  text?: string;
}

/** What an upstream may add to its box on the page. */
export interface Panel {
  description?: string;
  /** Buttons, by label. */
  actions?: Record<string, () => unknown>;
  /** Read again twice a second. */
  items?(): PanelItem[];
}

export interface PanelView {
  id: string;
  isMock: boolean;
  title: string;
  description: string;
  actions: string[];
  items: PanelItem[];
}

export interface Link {
  label: string;
  url: string;
}
