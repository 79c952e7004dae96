import { TextInputStyle } from "discord-api-types/v10";
import { field, mention, plainLine, type Role, snowflake, UserError } from "edgewise";
import { inspectRoleList, normalizeName, parseSavedRole } from "edgewise/members";
import * as z from "zod";

/** `name` is the role name that was entered, so that a settings file still applies after the role is renamed. */
const tierSchema = z.object({ tier: z.string().min(1).max(100), roleId: snowflake, name: z.string().optional() });

export type Tier = z.output<typeof tierSchema>;

/** A text input holds 4,000 characters. The remaining 1,000 leave room for adding tiers. */
const maxShownLength = 3000;
/** The placeholder line for the tiers that do not fit in the form. */
const overflowLine = /^… \+\d+\s*$/m;

function splitForForm(tiers: readonly Tier[]): { lines: string[]; rest: Tier[] } {
  const lines = tiers.map(({ tier, roleId }) => `${tier}=${roleId}`);
  while (lines.join("\n").length > maxShownLength) lines.pop();
  return { lines, rest: tiers.slice(lines.length) };
}

export const tiersField = field.custom(z.array(tierSchema), {
  label: "Tiers",
  hint: "One per line: tier = role name or ID. Members who aren't donators lose the role",
  placeholder: "supporter = Supporter\npremium = Premium",
  style: TextInputStyle.Paragraph,
  length: { max: 4000 },
  async parse(text, { fetchHierarchy, saved = [] }) {
    const entered = parseTiers(text.replace(overflowLine, ""), (await fetchHierarchy()).server.roles, saved);
    // Put the hidden tiers first, so that the form shows them next time.
    return overflowLine.test(text) ? [...splitForForm(saved).rest, ...entered] : entered;
  },
  format(tiers) {
    const { lines, rest } = splitForForm(tiers);
    return [...lines, ...(rest.length > 0 ? [`… +${rest.length}`] : [])].join("\n");
  },
  show: (tiers) => tiers.map(({ tier, roleId }) => `${plainLine(tier)} → ${mention.role(roleId)}`).join(", "),
  roles: { access: "proof", ids: (tiers) => tiers.map(({ roleId }) => roleId) },
  inspect: inspectRoleList,
});

/** Parses lines such as `premium = @Gold`. Role names are resolved to IDs, so renaming a role later has no effect. */
export function parseTiers(
  text: string,
  roles: readonly Pick<Role, "id" | "name">[],
  saved: readonly Tier[] = [],
): Tier[] {
  const lines = text.split("\n").filter((line) => line.trim() !== "");
  return lines.map((line) => {
    const [, tier, role] = line.trim().match(/^([^=:]+)[=:](.+)$/s) ?? [];
    if (!tier || !role) {
      throw new UserError("I couldn't understand “{line}”. Use the format `premium = Gold`.", {
        line: plainLine(line),
      });
    }
    const savedForTier = saved.filter((one) => normalizeName(one.tier) === normalizeName(tier));
    return { tier: normalizeName(tier), ...parseSavedRole(role, roles, savedForTier) };
  });
}
