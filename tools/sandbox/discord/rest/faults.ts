import { STATUS_CODES } from "node:http";
import * as z from "zod";
import type { Fault, FaultOptions } from "../world/faults.ts";
import type { Guild } from "../world/guild.ts";
import type { World } from "../world/world.ts";
import { type Answer, bucketHeaders, tooMany } from "./rate-limits.ts";

const DROPPED: Answer = { status: 0 };

const newDm = z.object({ recipient_id: z.string() });

/** The guilds that a call affects, found from its path or from the user that it targets. */
export function findAffectedGuilds(world: World, params: Record<string, string>, body: unknown): Guild[] {
  const channel = world.channels.get(params.channel ?? "");
  const guild =
    world.guilds.get(params.guild ?? "") ??
    channel?.guild ??
    world.interactions.get(params.token ?? "")?.act.actor.guild;
  if (guild) return [guild];
  const userId = channel?.recipient?.id ?? params.user ?? newDm.safeParse(body).data?.recipient_id;
  if (userId === undefined || userId === world.application.id) return [];
  return [...world.guilds.values()].filter((candidate) => candidate.knows(userId));
}

export async function applyFault(fault: Fault, apply: () => Promise<Answer>, now: () => number): Promise<Answer> {
  const applied = fault.options.afterApplying ? await apply() : undefined;
  await fault.stall();
  if (fault.options.ipBan) return ipBan(fault.options);
  return failure(fault.options, now()) ?? applied ?? apply();
}

/** Cloudflare sends this in front of Discord, either as JSON or as its own error 1015. */
function ipBan({ html, retryAfter }: FaultOptions): Answer {
  return {
    status: 429,
    body: html ? "error code: 1015" : { code: 0, message: "You are being blocked from accessing our API temporarily" },
    headers: retryAfter === undefined ? undefined : { "retry-after": String(retryAfter) },
  };
}

function failure(
  { drop, html, status = html ? 502 : undefined, code = 0, retryAfter = 0.05, headers = true }: FaultOptions,
  now: number,
): Answer | undefined {
  if (drop) return DROPPED;
  if (status === undefined) return undefined;
  const title = `${status}: ${STATUS_CODES[status]}`;
  const answer =
    status === 429
      ? tooMany(retryAfter, html ? {} : { ...bucketHeaders(5, 0, retryAfter, now), "x-ratelimit-scope": "user" })
      : { status, body: { code, message: title } };
  return {
    status,
    body: html
      ? `<!DOCTYPE html><html><head><title>${title}</title></head><body><h1>${title}</h1></body></html>`
      : answer.body,
    headers: headers ? answer.headers : undefined,
  };
}
