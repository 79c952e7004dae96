import { InteractionResponseType, InteractionType } from "discord-api-types/v10";
import * as z from "zod";
import type { Application } from "../world/application.ts";
import { InteractionFailed } from "../world/errors.ts";
import { snowflake } from "../world/snowflake.ts";
import type { World } from "../world/world.ts";
import { RESPONSE_DEADLINE } from "./interaction.ts";

/** An interaction as it goes over the wire. An absent timestamp or signature is left off the request. */
export interface RawRequest {
  body: string | Uint8Array<ArrayBuffer>;
  timestamp?: string;
  signature?: string;
}

export interface SignedRequest extends RawRequest {
  body: string;
  timestamp: string;
  signature: string;
}

export function signed(application: Application, payload: unknown, time: number): SignedRequest {
  const body = JSON.stringify(payload);
  const timestamp = String(Math.floor(time / 1000));
  return { body, timestamp, signature: application.sign(body, timestamp) };
}

export function post(
  url: string | undefined,
  { body, timestamp, signature }: RawRequest,
  timeout: number,
): Promise<Response> {
  if (!url) throw new InteractionFailed("The application has no interactions endpoint URL");
  const headers = new Headers({
    "content-type": "application/json",
    "user-agent": "Discord-Interactions/1.0 (+https://discord.com)",
  });
  if (timestamp !== undefined) headers.set("x-signature-timestamp", timestamp);
  if (signature !== undefined) headers.set("x-signature-ed25519", signature);
  return fetch(url, { method: "POST", headers, body, redirect: "manual", signal: AbortSignal.timeout(timeout) });
}

const LOOPBACK = ["127.0.0.1", "localhost", "[::1]"];
const pong = z.object({ type: z.literal(InteractionResponseType.Pong) });

/** Discord's test of a new endpoint: it must reject a bad signature and answer a PING. Only loopback URLs are tried. */
export async function isWorkingEndpoint({ application, now }: World, url: string): Promise<boolean> {
  if (!LOOPBACK.includes(new URL(url).hostname)) return false;
  const ping = (): SignedRequest =>
    signed(
      application,
      {
        id: snowflake(now()),
        application_id: application.id,
        type: InteractionType.Ping,
        token: "ping",
        user: application.owner.toJSON(),
        version: 1,
      },
      now(),
    );
  try {
    const forged = await post(url, { ...ping(), signature: ping().signature }, RESPONSE_DEADLINE);
    await forged.body?.cancel();
    const genuine = await post(url, ping(), RESPONSE_DEADLINE);
    return pong.safeParse(await genuine.json()).success && genuine.ok && forged.status === 401;
  } catch {
    return false;
  }
}
