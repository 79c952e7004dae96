import type { GuildContext } from "../context.ts";
import { reportFailure } from "../errors/failure.ts";
import type { FileToSend } from "../replies/reply.ts";
import { type Svg, svg } from "./svg.ts";

/** An image for `renderImage` to draw. */
export interface SvgImage {
  /** The file's name, such as `rank.png`. An embed shows it as `attachment://rank.png`. */
  readonly name: string;
  readonly width: number;
  readonly height: number;
  /** The content of the `<svg>` element. Text is drawn in Noto Sans, regular or bold. */
  readonly content: Svg;
}

/**
 * Renders an image as a PNG. On failure it logs the error and returns `undefined`, so that the reply can be sent
 * without it. It must run in a server's object, because it needs far more than the Worker's 10 ms of CPU on the Free
 * plan.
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

/** Builds a data URL for an `<image>` element, such as an avatar. The renderer cannot fetch other URLs. */
export function embeddedImage(bytes: Uint8Array, type: "png" | "jpeg" | "gif" = "png"): string {
  return `data:image/${type};base64,${btoa(Array.from(bytes, (byte) => String.fromCharCode(byte)).join(""))}`;
}
