/** The size of the request's body, or `NaN` if it isn't known in advance. */
export function getContentLength({ headers }: Request): number {
  return headers.has("Transfer-Encoding") ? Number.NaN : Number(headers.get("Content-Length") ?? Number.NaN);
}
