/** Share links that open a viewer, and the URL of the file behind each. */
const viewers: readonly (readonly [viewer: RegExp, file: string])[] = [
  [
    /^https:\/\/drive\.google\.com\/(?:file\/d\/|open\?id=)([\w-]+).*/,
    "https://drive.google.com/uc?export=download&id=$1",
  ],
  [
    /^(https:\/\/docs\.google\.com\/(?:document|spreadsheets|presentation)\/d\/[\w-]{20,})\/(?:edit|view|preview)\b.*/,
    "$1/export?format=pdf",
  ],
  [/^(https:\/\/(?:www\.)?dropbox\.com\/.*[?&])dl=0\b/, "$1dl=1"],
  [/^(https:\/\/github\.com\/[^/]+\/[^/]+)\/blob\//, "$1/raw/"],
];

/** People paste the link from a Share button, which leads to a web page and not to the file. */
export function toDownloadUrl(url: string): string {
  const known = viewers.find(([viewer]) => viewer.test(url));
  return known ? url.replace(...known) : url;
}
