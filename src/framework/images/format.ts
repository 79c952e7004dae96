const signatures = {
  png: /^\x89PNG/,
  jpeg: /^\xff\xd8\xff/,
  gif: /^GIF8/,
  webp: /^RIFF.{4}WEBP/s,
  avif: /^.{4}ftypavi/s,
};

export type ImageFormat = keyof typeof signatures;

/** What Discord shows in any embed, and every AI provider reads. */
export const commonImageFormats: readonly ImageFormat[] = ["png", "jpeg", "gif", "webp"];

/** Which of these formats a file is in, by how it begins. Names and Content-Types are often wrong. */
export function detectImageFormat(bytes: Uint8Array, formats = commonImageFormats): ImageFormat | undefined {
  const head = String.fromCharCode(...bytes.subarray(0, 12));
  return formats.find((format) => signatures[format].test(head));
}
