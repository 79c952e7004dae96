import { type AppContext, snowflake } from "edgewise";
import * as z from "zod";

export const session = z.object({
  userId: snowflake,
  name: z.string(),
  csrf: z.string(),
  /** The servers to check for the picker. Being listed here does not grant access. */
  guildIds: z.array(snowflake),
});

export type Session = z.output<typeof session>;

/** The Hono environment of the dashboard's routes. `session` is set by `requireSession`. */
export interface Scope {
  Bindings: { app: AppContext };
  Variables: { session: Session };
}
