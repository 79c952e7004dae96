import * as autoRole from "./auto-role/schema.ts";
import * as documents from "./documents/schema.ts";
import * as email from "./email/schema.ts";
import * as feeds from "./feeds/schema.ts";
import * as minecraft from "./minecraft/schema.ts";
import * as moderation from "./moderation/schema.ts";
import * as puzzles from "./puzzles/schema.ts";
import * as roleMenus from "./role-menus/schema.ts";
import * as rules from "./rules/schema.ts";
import * as stocks from "./stocks/schema.ts";
import * as wiki from "./wiki/schema.ts";

/** Every feature's tables, so that deleting a server's data misses none. A test compares this with the database. */
export const schemas: readonly object[] = [
  autoRole,
  documents,
  email,
  feeds,
  minecraft,
  moderation,
  puzzles,
  roleMenus,
  rules,
  stocks,
  wiki,
];
