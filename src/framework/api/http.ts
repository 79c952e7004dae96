// `edgewise/http`: routes, calls into a server's object, and requests to other services.

export { countedFetch } from "../../platform/call-budget.ts";
export { isAllowedGuild } from "../../platform/config.ts";
export { type ExternalResponse, fetchExternal, UpstreamError } from "../../platform/external/fetch.ts";
export { buildUserAgent } from "../../platform/external/user-agent.ts";
export { procedure } from "../requests/procedure.ts";
export { bearer, limitBody, type RouteScope, type Routes } from "../requests/routes.ts";
export { type SharedContext, type SharedProcedure, sharedProcedure } from "../requests/shared-procedure.ts";
export { respondToUserError } from "../requests/user-error-response.ts";
export { fetchUserUrl, parseUserUrl } from "../requests/user-url.ts";
export { fetchServers, type ServerName } from "../servers.ts";
