const signatures = {
  png: /^\x89PNG/,
  jpeg: /^\xff\xd8\xff/,
  gif: /^GIF8/,
  webp: /^RIFF.{4}WEBP/s,
  avif: /^.{4}ftypavi/s,
};

export type ImageFormat = keyof typeof signatures;

/** The formats that Discord shows in any embed, and that every AI provider accepts. */
export const commonImageFormats: readonly ImageFormat[] = ["png", "jpeg", "gif", "webp"];

/**
 * Detects which of `formats` a file is in from its first bytes, because file names and content types are often wrong.
 */
export function detectImageFormat(bytes: Uint8Array, formats = commonImageFormats): ImageFormat | undefined {
  const head = String.fromCharCode(...bytes.subarray(0, 12));
  return formats.find((format) => signatures[format].test(head));
}
