import { type AppContext, type Message, second, UserError } from "edgewise";
import { fetchUserUrl } from "edgewise/http";
import { detectImageFormat } from "edgewise/images";
import { toDownloadUrl } from "./share-links.ts";

/** Limits both the download and the total size of the images. Discord accepts 10 MiB from any bot. */
const maxBytes = 8 * 1024 * 1024;

export interface PageImages {
  readonly files: NonNullable<Message["files"]>;
  /** The number of pages in the whole document, which may be more than the files. */
  readonly pageCount: number;
}

export async function fetchPageImages(ctx: AppContext, url: string): Promise<PageImages> {
  const { bytes } = (await fetchUserUrl(ctx, toDownloadUrl(url), { maxBytes, timeout: 15 * second })).expectSuccess();
  const format = detectImageFormat(bytes);
  if (format)
    return { files: [{ name: `page-1.${format}`, data: bytes, contentType: `image/${format}` }], pageCount: 1 };
  if (!String.fromCharCode(...bytes.subarray(0, 1024)).includes("%PDF-")) {
    throw new UserError("That isn't a PDF, PNG, JPEG, GIF or WebP file. Enter a direct link to the file.");
  }
  const { renderPdf } = await import("./pdf.ts");
  const { pages, pageCount } = await renderPdf(bytes, maxBytes);
  const files = pages.map((data, index) => ({ name: `page-${index + 1}.png`, data, contentType: "image/png" }));
  return { files, pageCount };
}
