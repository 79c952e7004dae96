import * as z from "zod";
import { id } from "../../rules/parse.ts";
import { page, pageQuery } from "../paging.ts";
import { type Route, route } from "../route.ts";

const PAGING = { max: 100, fallback: 50, fromEnd: true };

const filters = z.object({ user_id: id.optional(), action_type: z.coerce.number().int().optional() });

export const auditLogRoutes: Route[] = [
  route("GET /guilds/:guild/audit-logs", (call) => {
    const { user_id, action_type } = call.query(filters);
    call.need("ViewAuditLog");
    const matching = call.guild.auditEntries.all.filter(
      (entry) =>
        entry.user_id === (user_id ?? entry.user_id) && entry.action_type === (action_type ?? entry.action_type),
    );
    const entries = page(call, matching, PAGING);
    const { before, after } = pageQuery(call, PAGING);
    const userIds = new Set(entries.flatMap((entry) => [entry.user_id, entry.target_id]));
    return {
      // Only `after` lists the oldest first.
      audit_log_entries: after && !before ? entries : entries.toReversed(),
      users: [...userIds].flatMap((userId) => call.world.users.get(userId ?? "") ?? []),
      ...{ application_commands: [], auto_moderation_rules: [], guild_scheduled_events: [] },
      ...{ integrations: [], threads: [], webhooks: [] },
    };
  }),
];
