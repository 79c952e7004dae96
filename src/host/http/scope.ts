import type { RouteScope } from "../../framework/requests/routes.ts";
import type { Env } from "../env.ts";

/** The Worker's own routes may also use the bindings. */
export interface Scope extends RouteScope {
  Bindings: Env;
}
