import { type Attachment, type GuildContext, plainLine, second } from "edgewise";
import { decodeTextFile } from "edgewise/text";
import { decodeBase64 } from "hono/utils/encode";
import { isImage } from "./images.ts";
import { sanitize } from "./text/sanitize.ts";

const maxFiles = 2;
const maxBytes = 32_000;
const maxNameLength = 100;
const downloadTimeout = 12 * second;

interface Files {
  /** For the model: each file's text, or that it cannot be read. */
  readonly lines: readonly string[];
  /** For the member: which files were not read in full. */
  readonly notes: readonly string[];
}

/** Reads the text files among the attachments, such as the `message.txt` that Discord makes of a long paste. */
export async function loadFiles(ctx: GuildContext, attachments: readonly Attachment[]): Promise<Files> {
  const files = attachments.filter((file) => !isImage(file));
  const wanted = files.filter(isText).slice(-maxFiles);
  const texts = await Promise.all(files.map((file) => (wanted.includes(file) ? download(ctx, file) : undefined)));
  const unread = files.filter((_file, index) => texts[index] === undefined);
  const truncated = files.filter((file) => file.size > maxBytes && !unread.includes(file));

  const lines = files.map((file, index) => {
    const name = JSON.stringify(sanitize(file.filename, maxNameLength));
    const text = texts[index];
    if (text === undefined) return `[Attached file ${name}, which you cannot read]`;
    return `[Attached file ${name}${truncated.includes(file) ? " (truncated)" : ""}: ${JSON.stringify(sanitize(text, maxBytes))}]`;
  });
  const notes = [
    unread.length > 0 &&
      ctx.t("I couldn't read {files}. Paste the relevant part as a message instead.", { files: listNames(unread) }),
    truncated.length > 0 && ctx.t("I could only read the beginning of {files}.", { files: listNames(truncated) }),
  ];
  return { lines, notes: notes.filter((note) => note !== false) };
}

function listNames(files: readonly Attachment[]): { list: string[] } {
  return { list: files.map(({ filename }) => plainLine(filename)) };
}

function isText({ content_type = "" }: Attachment): boolean {
  return /^text\/|^application\/(json|xml|javascript|toml|yaml)\b|;\s*charset=/i.test(content_type);
}

async function download(ctx: GuildContext, { url }: Attachment): Promise<string | undefined> {
  try {
    const { base64 } = await ctx.companion.request("fetchAttachment", { url, maxBytes }, downloadTimeout);
    return decodeTextFile(decodeBase64(base64));
  } catch (error) {
    ctx.log.warn("An attachment could not be read", { cause: error });
    return undefined;
  }
}
