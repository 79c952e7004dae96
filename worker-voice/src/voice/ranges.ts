import type { IncomingHttpHeaders, IncomingMessage } from "node:http";

/** Requests a file with this `Range` header. */
export type FetchRange = (range: string) => Promise<IncomingMessage>;

export interface JoinedResponse {
  status: number;
  headers: IncomingHttpHeaders;
  body: AsyncIterable<Buffer>;
}

/**
 * Fetches a file from this byte to its end in ranges of at most `chunkSize` bytes, and joins them into one response.
 * ffmpeg asks for all the rest of a file at once, which YouTube throttles or refuses.
 */
export async function fetchInChunks(fetchRange: FetchRange, start: number, chunkSize: number): Promise<JoinedResponse> {
  let response = await fetchRange(`bytes=${start}-${start + chunkSize - 1}`);
  const size = parseContentRange(response)?.size;
  if (size === undefined) {
    if (response.statusCode === 206) {
      // Without the file's size, ffmpeg would mistake the chunk for the whole file.
      response.destroy();
      response = await fetchRange(`bytes=${start}-`);
    }
    return { status: response.statusCode ?? 502, headers: response.headers, body: response };
  }

  async function* join(end: number): AsyncGenerator<Buffer> {
    for (let position = start; ; ) {
      const range = parseContentRange(response);
      if (range?.first !== position || range.last < position || range.size !== end) {
        throw new Error("The site did not send the range that was requested");
      }
      yield* response;
      position = range.last + 1;
      if (position >= end) return;
      response = await fetchRange(`bytes=${position}-${Math.min(position + chunkSize, end) - 1}`);
    }
  }
  const whole = { "content-range": `bytes ${start}-${size - 1}/${size}`, "content-length": String(size - start) };
  return { status: 206, headers: { ...response.headers, ...whole }, body: join(size) };
}

function parseContentRange(response: IncomingMessage): { first: number; last: number; size: number } | undefined {
  const match = /^bytes (\d+)-(\d+)\/(\d+)$/.exec(response.headers["content-range"] ?? "");
  if (response.statusCode !== 206 || !match) return undefined;
  return { first: Number(match[1]), last: Number(match[2]), size: Number(match[3]) };
}
