export { buildUserAgent } from "../../runtime/outside/user-agent.ts";
export { findRoleToPing } from "../replies/ping-role.ts";
