import { setTimeout as sleep } from "node:timers/promises";
import { type Channel, ClientRefusal, type Guild, type Person } from "./discord/index.ts";

const HOUR = 60 * 60_000;
const NAMES = ["nitro.drop", "giftbot", "lucky.claim", "steam.promo", "airdrop"];
const SPAM = [
  "@everyone FREE NITRO for the first 100 people, claim it now https://dlscord-gift.example/claim",
  "Steam is giving away $50 gift cards, get yours before they run out https://steam-promo.example/gift",
];

export interface RaidOptions {
  readonly accounts?: number;
  readonly messagesEach?: number;
  /** How long the accounts take to join, in milliseconds. */
  readonly duration?: number;
  /** The time between one account's messages, in milliseconds. */
  readonly messageInterval?: number;
  /** Where they post. By default, in #general. */
  readonly channels?: readonly Channel[];
}

export interface RaidStep {
  /** Milliseconds since the raid began. */
  readonly at: number;
  /** Does nothing if Discord refuses, as it does once invites are paused or the raider is timed out or banned. */
  run(): void;
}

export interface RaidScript {
  readonly raiders: readonly Person[];
  /** In order of time. */
  readonly steps: readonly RaidStep[];
}

/** Scripts a raid: accounts that are a few hours old and have no avatar join in a wave, and post the same scams. */
export function planRaid(guild: Guild, options: RaidOptions = {}): RaidScript {
  const {
    accounts = 20,
    messagesEach = 3,
    duration = 8_000,
    messageInterval = 700,
    channels = [guild.general],
  } = options;
  const raiders = Array.from({ length: accounts }, (_, index) =>
    guild.addUser(`${NAMES[index % NAMES.length]}${1000 + ((index * 7919) % 9000)}`, {
      createdAt: guild.world.now() - (1 + (index % 20)) * HOUR,
    }),
  );
  const steps = raiders.flatMap((raider, index) => {
    const joinsAt = (index * duration) / accounts;
    const posts = Array.from({ length: messagesEach }, (_, count) =>
      createStep(joinsAt + (count + 1) * messageInterval, () =>
        raider.say(SPAM[index % SPAM.length] ?? "", { channel: channels[(index + count) % channels.length] }),
      ),
    );
    return [createStep(joinsAt, () => raider.join()), ...posts];
  });
  return { raiders, steps: steps.sort((a, b) => a.at - b.at) };
}

/** Plays the script in real time. It doesn't keep the process alive. */
export async function playRaid({ steps }: RaidScript): Promise<void> {
  const startedAt = performance.now();
  for (const { at, run } of steps) {
    const wait = startedAt + at - performance.now();
    if (wait > 0) await sleep(wait, undefined, { ref: false });
    run();
  }
}

function createStep(at: number, act: () => unknown): RaidStep {
  return {
    at,
    run() {
      try {
        act();
      } catch (error) {
        if (!(error instanceof ClientRefusal)) throw error;
      }
    },
  };
}
