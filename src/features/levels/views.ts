import type { FileToSend, GuildContext, Person } from "edgewise";
import { fetchExternal } from "edgewise/http";
import { drawableName, embeddedImage, renderImage, type Svg, svg, textLine } from "edgewise/images";
import type { Progress } from "./curve.ts";

const palette = { paper: "#23262d", text: "#f2f3f5", faint: "#a3a8b3", track: "#3a3f4a", accent: "#8b95ff" };
const [width, height] = [880, 240];
const portrait = { center: height / 2, radius: 84 };
const column = { x: 240, width: 600 };
const avatarLimits = { timeout: 1_500, maxBytes: 512 * 1024 };

export interface Rank extends Progress {
  readonly rank: number | undefined;
  readonly xpPerLevel: number;
}

export function renderRankCard(ctx: GuildContext, person: Person, progress: Rank): Promise<FileToSend[]> {
  const { t } = ctx;
  const { rank, level, gained, xpPerLevel } = progress;
  const right = column.x + column.width;
  const bar = svg`x="${column.x}" y="172" height="26"`;
  const details = svg`
    <text x="${column.x}" y="152" font-size="32" font-weight="700" fill="${palette.accent}">
      ${t("Level {level}", { level })}
      <tspan dx="16" font-size="26" fill="${palette.text}">${rank ? t("#{rank}", { rank }) : ""}</tspan>
    </text>
    <text x="${right}" y="152" text-anchor="end" font-size="24" fill="${palette.faint}">
      ${t("{gained} / {needed} XP", { gained, needed: xpPerLevel })}
    </text>
    <clipPath id="bar"><rect ${bar} width="${column.width}" rx="13"/></clipPath>
    <g clip-path="url(#bar)">
      <rect ${bar} width="${column.width}" fill="${palette.track}"/>
      <rect ${bar} width="${(column.width * gained) / xpPerLevel}" fill="${palette.accent}"/>
    </g>`;
  return renderCard(ctx, "rank.png", person, details);
}

export function renderLevelUpCard(ctx: GuildContext, person: Person, level: number): Promise<FileToSend[]> {
  const details = svg`
    <path d="M${column.x} 180l28-48 28 48z" fill="${palette.accent}"/>
    <text x="${column.x + 76}" y="180" font-size="64" font-weight="700" fill="${palette.accent}">
      ${ctx.t("Level {level}", { level })}
    </text>`;
  return renderCard(ctx, "level-up.png", person, details);
}

async function renderCard(ctx: GuildContext, name: string, person: Person, details: Svg): Promise<FileToSend[]> {
  const { center, radius } = portrait;
  const circle = svg`cx="${center}" cy="${center}" r="${radius}"`;
  const content = svg`
    <rect width="${width}" height="${height}" rx="20" fill="${palette.paper}"/>
    <circle ${circle} fill="${palette.track}"/>
    <clipPath id="portrait"><circle ${circle}/></clipPath>
    <g clip-path="url(#portrait)">${drawAvatar(await fetchAvatar(ctx, person))}</g>
    ${textLine(drawableName(person), { ...column, y: 88, size: 44, color: palette.text, bold: true })}
    ${details}`;
  const image = await renderImage(ctx, { name, width, height, content });
  return image ? [image] : [];
}

function drawAvatar(avatar: Uint8Array | undefined): Svg {
  const { center, radius } = portrait;
  const [corner, side] = [center - radius, 2 * radius];
  if (avatar)
    return svg`<image x="${corner}" y="${corner}" width="${side}" height="${side}" href="${embeddedImage(avatar)}"/>`;
  return svg`
    <circle cx="${center}" cy="${center - 16}" r="32" fill="${palette.faint}"/>
    <circle cx="${center}" cy="${center + 90}" r="64" fill="${palette.faint}"/>`;
}

/** Returns `undefined` if they have no avatar or it can't be fetched. The card then shows a silhouette. */
async function fetchAvatar({ config, log }: GuildContext, { id, avatar }: Person): Promise<Uint8Array | undefined> {
  if (!avatar) return undefined;
  try {
    const url = `${config.DISCORD_CDN_BASE}/avatars/${id}/${encodeURIComponent(avatar)}.png?size=256`;
    const response = (await fetchExternal(url, { service: "Discord's CDN", ...avatarLimits })).expectSuccess();
    return response.headers.get("content-type") === "image/png" ? response.bytes : undefined;
  } catch (error) {
    log.warn("Could not fetch an avatar for a level card", { error });
    return undefined;
  }
}
