import type { Awaitable, GuildContext } from "../context.ts";
import { UserError } from "../errors/user-error.ts";
import type { Interaction } from "../interactions/interaction.ts";
import { listStaffRoleIds } from "./grants.ts";
import { type HierarchyData, hierarchyCache, loadHierarchy, reloadHierarchy } from "./hierarchy-cache.ts";
import { contradictsHierarchy } from "./hierarchy-cross-check.ts";

/** The server's roles and the bot's place among them. */
export interface RoleHierarchy extends HierarchyData {
  /** The roles that count as staff because they were granted commands, whatever their permissions. */
  readonly staffRoleIds?: readonly string[];
}

interface InteractionScope {
  readonly interaction: Interaction;
  shared?: { readonly data: Promise<HierarchyData>; readonly until: number };
}

/** An interaction's guards and handler share one hierarchy, but a handler that has waited for long gets a new one. */
const shareForMs = 2_000;

// Each interaction and each run of a job has its own logger, which survives when the context is copied.
const scopeByInteraction = new WeakMap<object, InteractionScope>();
const hierarchyByRun = new WeakMap<object, Promise<RoleHierarchy>>();

/** Lets the code that handles this interaction share one hierarchy, and check the cache against what Discord sent. */
export function noteInteraction(ctx: GuildContext, interaction: Interaction): void {
  scopeByInteraction.set(ctx.log, { interaction });
}

/**
 * Returns the current role hierarchy. While a companion is online and has delivered every role change, this makes no
 * call to Discord. Otherwise it takes one round trip. To refuse someone based on it, use `checkRoleHierarchy`.
 */
export async function fetchRoleHierarchy(ctx: GuildContext): Promise<RoleHierarchy> {
  const scope = scopeByInteraction.get(ctx.log);
  if (scope?.shared && Date.now() < scope.shared.until) return withStaffRoles(ctx, await scope.shared.data);
  const cached = scope && hierarchyCache.get(ctx);
  if (cached && contradictsHierarchy(cached.data, scope.interaction)) hierarchyCache.delete(ctx);
  return share(ctx, loadHierarchy(ctx));
}

/** Like `fetchRoleHierarchy`, but it always asks Discord. */
export function refreshRoleHierarchy(ctx: GuildContext): Promise<RoleHierarchy> {
  return share(ctx, reloadHierarchy(ctx));
}

/**
 * Runs `check` on the role hierarchy, and returns the hierarchy that passed. If `check` throws a `UserError` for cached
 * roles, it runs again on fresh ones, so that nobody is refused over a change that is still on its way.
 * Pass `known` if you already have a hierarchy.
 *
 * @example
 * await checkRoleHierarchy(ctx, (hierarchy) => assertOutranks(hierarchy, target, ctx.user));
 */
export async function checkRoleHierarchy(
  ctx: GuildContext,
  check: (hierarchy: RoleHierarchy) => Awaitable<unknown>,
  known?: RoleHierarchy,
): Promise<RoleHierarchy> {
  const hierarchy = known ?? (await fetchRoleHierarchy(ctx));
  try {
    await check(hierarchy);
    return hierarchy;
  } catch (error) {
    if (!hierarchy.isCached || !(error instanceof UserError)) throw error;
    return checkRoleHierarchy(ctx, check, await refreshRoleHierarchy(ctx));
  }
}

/** Like `fetchRoleHierarchy`, but one run of a job fetches it only once. */
export function fetchRoleHierarchyForRun(ctx: GuildContext): Promise<RoleHierarchy> {
  // Only a job's context ends with its run. Any other may live as long as the object.
  if (!("attempt" in ctx)) return fetchRoleHierarchy(ctx);
  const hierarchy = hierarchyByRun.get(ctx.log) ?? fetchRoleHierarchy(ctx);
  hierarchyByRun.set(ctx.log, hierarchy);
  return hierarchy;
}

function share(ctx: GuildContext, data: Promise<HierarchyData>): Promise<RoleHierarchy> {
  const scope = scopeByInteraction.get(ctx.log);
  if (scope) scope.shared = { data, until: Date.now() + shareForMs };
  const hierarchy = data.then((loaded) => withStaffRoles(ctx, loaded));
  if (hierarchyByRun.has(ctx.log)) hierarchyByRun.set(ctx.log, hierarchy);
  return hierarchy;
}

function withStaffRoles(ctx: GuildContext, data: HierarchyData): RoleHierarchy {
  return { ...data, staffRoleIds: listStaffRoleIds(ctx) };
}
