import { computed, signal } from "@preact/signals";
import { ChannelType } from "discord-api-types/v10";
import type { Channel, Person, Role, Snapshot } from "../snapshot.ts";

const snapshot = signal<Snapshot | null>(null);
export const online = signal(true);
/** On a narrow screen, the side column that is pulled out. */
export const drawer = signal<"channels" | "details" | null>(null);

const chosenChannelId = signal(sessionStorage.getItem("channel"));

/** The newest snapshot. Nothing is drawn before the first one has arrived. */
export function world(): Snapshot {
  if (!snapshot.value) throw new Error("No snapshot has arrived yet");
  return snapshot.value;
}

export const personById = (id: string): Person | undefined => world().people.find((person) => person.id === id);
export const roleById = (id: string): Role | undefined => world().roles.find((role) => role.id === id);
export const channelById = (id: string): Channel | undefined => world().channels.find((channel) => channel.id === id);

export const viewer = computed(() => personById(world().viewerId));

export function holdsChat({ type }: Channel): boolean {
  return ![ChannelType.GuildCategory, ChannelType.GuildVoice, ChannelType.GuildStageVoice].includes(type);
}

/** The open channel. Someone who is not in the server sees only their direct messages. */
export const channel = computed(() => {
  const readable = world().channels.filter(holdsChat);
  const open = readable.find(({ id }) => id === chosenChannelId.value) ?? readable[0];
  if (!open) throw new Error("The snapshot is missing the viewer's DM channel");
  return open;
});

export const usableCommands = computed(() =>
  world().commands.filter(({ id }) => channel.value.commandIds.includes(id)),
);

export function openChannel(id: string): void {
  chosenChannelId.value = id;
  sessionStorage.setItem("channel", id);
  drawer.value = null;
}

let source: EventSource | undefined;

/** Switches to this user's view, and resolves once it has loaded. Without an ID, the server picks a user. */
export function actAs(userId = sessionStorage.getItem("user") ?? ""): Promise<void> {
  source?.close();
  const events = new EventSource(`/api/events?${new URLSearchParams({ user: userId })}`);
  source = events;
  sessionStorage.setItem("user", userId);
  events.onerror = () => (online.value = false);
  return new Promise((resolve) => {
    events.onmessage = ({ data }) => {
      snapshot.value = JSON.parse(data);
      online.value = true;
      resolve();
    };
  });
}
