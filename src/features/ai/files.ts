import { type Attachment, decodeTextFile, type GuildContext, second } from "../../framework/index.ts";
import { isImage } from "./images.ts";
import { sanitize } from "./text/sanitize.ts";

const maxFiles = 2;
const maxBytes = 32_000;
const maxNameLength = 100;
const downloadTimeout = 12 * second;

export interface Files {
  /** For the model: each file's text, or that it cannot be read. */
  readonly lines: readonly string[];
  /** The names of the files that were not read. */
  readonly unread: readonly string[];
  /** The names of the files that were too long to read in full. */
  readonly truncated: readonly string[];
}

/** Reads the text files among the attachments, such as the `message.txt` that Discord makes of a long paste. */
export async function loadFiles(ctx: GuildContext, attachments: readonly Attachment[]): Promise<Files> {
  const files = attachments.filter((file) => !isImage(file));
  const wanted = files.filter(isText).slice(-maxFiles);
  const loaded = await Promise.all(
    files.map(async (file) => ({ ...file, text: wanted.includes(file) ? await download(ctx, file) : undefined })),
  );
  const isTruncated = ({ size, text }: (typeof loaded)[number]): boolean => text !== undefined && size > maxBytes;
  return {
    lines: loaded.map((file) => {
      const name = JSON.stringify(sanitize(file.filename, maxNameLength));
      if (file.text === undefined) return `[Attached file ${name}, which you cannot read]`;
      const text = JSON.stringify(sanitize(file.text, maxBytes));
      return `[Attached file ${name}${isTruncated(file) ? ", only its start" : ""}: ${text}]`;
    }),
    unread: loaded.filter(({ text }) => text === undefined).map(({ filename }) => filename),
    truncated: loaded.filter(isTruncated).map(({ filename }) => filename),
  };
}

function isText({ content_type = "" }: Attachment): boolean {
  return /^text\/|^application\/(json|xml|javascript|toml|yaml)\b|;\s*charset=/i.test(content_type);
}

async function download(ctx: GuildContext, { url }: Attachment): Promise<string | undefined> {
  try {
    const { base64 } = await ctx.companion.request("fetchAttachment", { url, maxBytes }, downloadTimeout);
    return decodeTextFile(Uint8Array.from(atob(base64), (byte) => byte.charCodeAt(0)));
  } catch (error) {
    ctx.log.warn("An attachment could not be read", { cause: error });
    return undefined;
  }
}
