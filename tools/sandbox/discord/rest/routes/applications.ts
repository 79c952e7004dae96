import { type APIApplication, ApplicationFlags, OAuth2Scopes } from "discord-api-types/v10";
import * as z from "zod";
import { isWorkingEndpoint } from "../../interactions/signing.ts";
import { bitfield, text } from "../../rules/parse.ts";
import { DiscordError, invalid } from "../../world/errors.ts";
import type { Call } from "../call.ts";
import { type Route, route } from "../route.ts";

const SELF_SERVICE_FLAGS =
  ApplicationFlags.GatewayPresenceLimited |
  ApplicationFlags.GatewayGuildMembersLimited |
  ApplicationFlags.GatewayMessageContentLimited;

const installParams = z.object({
  scopes: z.array(z.literal([OAuth2Scopes.ApplicationsCommands, OAuth2Scopes.Bot])).min(1),
  permissions: bitfield,
});
const integrationType = z.object({ oauth2_install_params: installParams.optional() }).optional();

const changes = z.object({
  interactions_endpoint_url: z.url({ protocol: /^https?$/ }).nullish(),
  description: text(0, 400).optional(),
  flags: z.int().optional(),
  install_params: installParams.nullish(),
  integration_types_config: z.strictObject({ 0: integrationType, 1: integrationType }).optional(),
});

function current({ world }: Call): APIApplication {
  const guilds = [...world.guilds.values()].filter((guild) => guild.bot.present);
  return { ...world.application.toJSON(), approximate_guild_count: guilds.length };
}

export const applicationRoutes: Route[] = [
  route("GET /applications/@me", current),
  route("GET /oauth2/applications/@me", current),

  route("PATCH /applications/@me", async (call) => {
    const { application } = call.world;
    const { interactions_endpoint_url: url, description, flags, ...install } = call.body(changes);
    if (install.install_params && !application.isPublic) {
      invalid("install_params", "Private application cannot have a default authorization link.");
    }
    if (url && !(await isWorkingEndpoint(call.world, url))) {
      const message = "The specified interactions endpoint url could not be verified.";
      throw new DiscordError("unverifiedEndpoint", [{ path: ["interactions_endpoint_url"], message }]);
    }
    if (url !== undefined) application.interactionsUrl = url ?? undefined;
    if (description !== undefined) application.description = description;
    if (install.install_params !== undefined) application.installParams = install.install_params ?? undefined;
    if (install.integration_types_config) application.integrationTypes = install.integration_types_config;
    // Discord does not document how it answers for a locked switch, so a caller must check the flags that it gets back.
    if (flags !== undefined && !application.intentsLocked)
      application.flags = (application.flags & ~SELF_SERVICE_FLAGS) | (flags & SELF_SERVICE_FLAGS);
    return current(call);
  }),
];
