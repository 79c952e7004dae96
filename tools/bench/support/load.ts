import { Agent, request } from "node:http";
import { text } from "node:stream/consumers";
import type { Discord, Reply } from "../../sandbox/discord/index.ts";
import type { SignedRequest } from "../../sandbox/discord/interactions/signing.ts";
import { snowflake } from "../../sandbox/discord/world/snowflake.ts";
import { times } from "../benchmark.ts";

const CONNECTIONS = 16;

/** Copies the request behind `reply` as a new interaction from a new user, who is on no cooldown. */
export function signedLike(discord: Discord, reply: Reply, channelId?: string): SignedRequest {
  const payload = JSON.parse(reply.request.body);
  payload.id = snowflake();
  payload.member.user.id = snowflake();
  payload.channel_id = payload.channel.id = channelId ?? payload.channel_id;
  return discord.signed(payload);
}

/** Sends the requests, and returns how many were answered per second. Each answer must be a message, not a deferral, that matches `expected`. */
export async function drive(port: number, requests: readonly SignedRequest[], expected: RegExp): Promise<number> {
  const agent = new Agent({ keepAlive: true });
  const queue = requests.values();
  const answers: string[] = [];
  const start = performance.now();
  await Promise.all(
    times(CONNECTIONS, async () => {
      for (const signed of queue) answers.push(await post(agent, port, signed));
    }),
  ).finally(() => agent.destroy());
  const seconds = (performance.now() - start) / 1_000;
  const wrong = answers.find((answer) => !expected.test(answer) || JSON.parse(answer).type !== 4);
  if (wrong !== undefined) throw new Error(`Expected ${expected}, but the answer was: ${wrong}`);
  return requests.length / seconds;
}

function post(agent: Agent, port: number, { body, signature, timestamp }: SignedRequest): Promise<string> {
  const headers = {
    "content-type": "application/json",
    "x-signature-ed25519": signature,
    "x-signature-timestamp": timestamp,
  };
  return new Promise((resolve, reject) => {
    request({ agent, host: "127.0.0.1", port, path: "/interactions", method: "POST", headers }, (response) =>
      response.statusCode === 200 ? resolve(text(response)) : reject(new Error(`HTTP ${response.statusCode}`)),
    )
      .on("error", reject)
      .end(body);
  });
}
