import { TextInputStyle } from "discord-api-types/v10";
import { field, mention, type Person, plainLine, type Role, snowflake, UserError } from "edgewise";
import { assertGrantable, inspectRoleList, normalizeName, parseSavedRole, type RoleHierarchy } from "edgewise/members";
import * as z from "zod";

const maxRewards = 20;
const maxLength = 3000;

/** `name` is what the admin entered. The role may have been renamed since. */
const reward = z.object({ level: z.int().min(1), roleId: snowflake, name: z.string().optional() });
export type Reward = z.output<typeof reward>;

export const rewardField = field.custom(z.array(reward).max(maxRewards, "You can add up to 20 rewards."), {
  label: "Reward roles",
  hint: "One per line: the level, followed by the role's name or ID",
  placeholder: "5 Regular",
  style: TextInputStyle.Paragraph,
  length: { max: maxLength },
  async parse(text, { fetchHierarchy, saved = [] }) {
    const { server } = await fetchHierarchy();
    const lines = text.split("\n").filter((line) => line.trim() !== "");
    return lines.map((line) => parseReward(line.trim(), server.roles, saved)).toSorted((a, b) => a.level - b.level);
  },
  format: formatRewards,
  async refresh(text, { fetchHierarchy, saved = [] }) {
    // Any other text is an unsaved draft, which is left as it is.
    if (text !== formatRewards(saved)) return text;
    const { roles } = (await fetchHierarchy()).server;
    const refreshed = formatRewards(saved.map((one) => withCurrentName(one, roles)));
    return refreshed.length <= maxLength ? refreshed : text;
  },
  show: (rewards) => rewards.map(({ level, roleId }) => `${level} → ${mention.role(roleId)}`).join(", "),
  roles: { access: "earned", ids: (rewards) => rewards.map(({ roleId }) => roleId) },
  inspect: inspectRoleList,
});

/** Anyone who can set XP or its rates can give out every reward, so they must be allowed to grant those roles. */
export function assertCanGrantRewards(hierarchy: RoleHierarchy, rewards: readonly Reward[], actor: Person): void {
  for (const { id } of hierarchy.server.roles) {
    if (rewards.some(({ roleId }) => roleId === id)) assertGrantable(hierarchy, id, actor);
  }
}

function formatRewards(rewards: readonly Reward[]): string {
  return rewards.map(({ level, roleId, name }) => `${level} ${name ?? roleId}`).join("\n");
}

/** Leaves the name out if another role shares it, so that the form shows the ID. */
function withCurrentName(reward: Reward, roles: readonly Role[]): Reward {
  const role = roles.find(({ id }) => id === reward.roleId);
  if (!role) return reward;
  const isShared = roles.some((other) => other !== role && normalizeName(other.name) === normalizeName(role.name));
  return { ...reward, name: isShared ? undefined : role.name };
}

function parseReward(line: string, roles: readonly Role[], saved: readonly Reward[]): Reward {
  const [, level, role] = /^(?:level\s*)?([1-9]\d{0,5})(?:\s*[:=,-]\s*|\s+)(.+)$/i.exec(line) ?? [];
  if (!role) {
    throw new UserError("I couldn't understand {line}. Enter a level followed by a role, such as 5 Regular.", {
      line: plainLine(line),
    });
  }
  const atLevel = saved.filter((one) => one.level === Number(level));
  return { level: Number(level), ...parseSavedRole(role, roles, atLevel) };
}
