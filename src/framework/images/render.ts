import type { GuildContext } from "../context.ts";
import { reportFailure } from "../errors/failure.ts";
import type { FileToSend } from "../replies/reply.ts";
import { type Svg, svg } from "./svg.ts";

export interface SvgImage {
  /** The file's name, such as `rank.png`. An embed shows it as `attachment://rank.png`. */
  readonly name: string;
  readonly width: number;
  readonly height: number;
  /** What goes inside the `<svg>` element. Text is set in Noto Sans, regular or bold. */
  readonly content: Svg;
}

/**
 * The picture as a PNG, or `undefined` after a logged failure, so that the reply can go out without it.
 * It takes a guild's context because it needs far more than the 10 ms of CPU that the Free plan gives the Worker.
 */
export async function renderImage(ctx: GuildContext, picture: SvgImage): Promise<FileToSend | undefined> {
  const { name, width, height, content } = picture;
  const { markup } = svg`<svg xmlns="http://www.w3.org/2000/svg" width="${width}" height="${height}">${content}</svg>`;
  try {
    const { rasterize } = await import("./rasterize.ts");
    return { name, data: rasterize(markup), contentType: "image/png" };
  } catch (error) {
    reportFailure(ctx, error);
    return undefined;
  }
}

/** The `href` of an `<image>` that shows this PNG, JPEG or GIF, such as an avatar. The renderer fetches nothing. */
export function embeddedImage(bytes: Uint8Array, type: "png" | "jpeg" | "gif" = "png"): string {
  return `data:image/${type};base64,${btoa(Array.from(bytes, (byte) => String.fromCharCode(byte)).join(""))}`;
}
