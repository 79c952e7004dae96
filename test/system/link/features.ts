import { command, counter, type Feature, job, localMap, sendMessage } from "edgewise";
import * as z from "zod";
import { observer } from "./observer.ts";

export const messages = counter("messages");
/** What each listening feature has handled, in order. */
export const heard = localMap<string[]>("heard");

function append(ctx: Parameters<typeof heard.get>[0], feature: string, what: string): void {
  heard.set(ctx, feature, [...(heard.get(ctx, feature) ?? []), what]);
}

/** Counts messages by author. Messages that are numbers must arrive as 1, 2, 3, or they also count as `disorder`. */
const tally: Feature = {
  id: "tally",
  title: "Tally",
  description: "Counts messages",
  events: {
    messageCreate(ctx, { author, content }) {
      if (author.bot) return;
      const total = messages.add(ctx, author.id);
      if (/^\d+$/.test(content) && Number(content) !== total) messages.add(ctx, "disorder");
    },
  },
  commands: [
    command({
      name: "vitals",
      description: "Sends the companion a request",
      run: async (ctx) => JSON.stringify(await ctx.companion.request("vitals", {})),
    }),
    command({
      name: "hurry",
      description: "Sends a request, and soon gives up",
      run: async (ctx) => JSON.stringify(await ctx.companion.request("vitals", {}, 100)),
    }),
    command({
      name: "mood",
      description: "Sets the status",
      run: async (ctx) => JSON.stringify(await ctx.companion.request("setStatus", { text: "Testing" })),
    }),
    command({ name: "listen", description: "Needs the companion", companion: true, run: () => "Listening" }),
    command({ name: "read", description: "Needs an intent", companion: ["messageContent"], run: () => "Reading" }),
  ],
};

const errand = job({ name: "errand", payload: z.object({}), run: (ctx) => append(ctx, "fragile", "errand") });

/** Acts on messages that start with "!": fails, or waits on Discord. */
const fragile: Feature = {
  id: "fragile",
  title: "Fragile",
  description: "Fails or stalls when told to",
  jobs: [errand],
  events: {
    messageCreate(ctx, { content, channelId }) {
      if (!content.startsWith("!")) return undefined;
      append(ctx, "fragile", content);
      if (content === "!throw") throw new Error("Thrown on purpose");
      if (content === "!reject") return Promise.reject(new Error("Rejected on purpose"));
      if (content === "!schedule") return errand.schedule(ctx, {});
      return content === "!post" ? sendMessage(ctx, channelId, "Posted") : undefined;
    },
    catchUp: (ctx, { voiceStates }) => voiceStates === null && append(ctx, "fragile", "gap"),
  },
};

const kinds = [
  ...["messageUpdate", "reactionAdd", "reactionRemove", "memberAdd", "memberUpdate", "memberRemove"],
  ...["banAdd", "banRemove", "voiceStateUpdate", "catchUp"],
];

/** Records every event except plain chat, as JSON. */
const recorder: Feature = {
  id: "recorder",
  title: "Recorder",
  description: "Records events",
  events: {
    ...Object.fromEntries(kinds.map((kind) => [kind, (ctx, event) => record(ctx, kind, event)])),
    messageCreate: (ctx, event) => /^(record|$)/.test(event.content) && record(ctx, "messageCreate", event),
  },
};

function record(ctx: Parameters<typeof heard.get>[0], kind: string, event: object): void {
  append(ctx, "recorder", JSON.stringify({ kind, ...event }));
}

export const features = [fragile, tally, recorder, observer];
