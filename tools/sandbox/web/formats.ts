import { encode } from "fast-png";
import type { Page } from "./server.ts";

/** An RSS item's elements, each as XML. */
export type Entry = Partial<Record<"title" | "link" | "guid" | "pubDate" | "description", string>>;

export function rss(title: string, entries: readonly Entry[]): Page {
  const items = entries.map((entry) => {
    const elements = Object.entries(entry).map(([name, xml]) => `<${name}>${xml}</${name}>`);
    return `<item>${elements.join("")}</item>`;
  });
  return {
    body: `<?xml version="1.0"?><rss version="2.0"><channel><title>${title}</title>${items.join("")}</channel></rss>`,
    headers: { "Content-Type": "application/rss+xml" },
  };
}

export function json(value: unknown): Page {
  return { body: JSON.stringify(value), headers: { "Content-Type": "application/json" } };
}

/** A PDF with a heading and some lines on each page. */
export function pdf(pages: readonly (readonly string[])[], [width, height] = [595, 420]): Page {
  const sheets = pages.flatMap(([heading, ...lines], index) => {
    const drawing = [
      `0.1 0.45 0.3 rg 0 ${height - 90} ${width} 90 re f`,
      `BT 1 g /F 32 Tf 40 ${height - 58} Td (${heading}) Tj 0 g /F 20 Tf 0 -35 Td`,
      ...lines.map((line) => `0 -52 Td (${line}) Tj`),
      "ET",
    ].join("\n");
    return [
      `<</Type/Page/Parent 2 0 R/MediaBox[0 0 ${width} ${height}]/Resources<</Font<</F 3 0 R>>>>/Contents ${5 + 2 * index} 0 R>>`,
      `<</Length ${drawing.length}>>\nstream\n${drawing}\nendstream`,
    ];
  });
  const objects = [
    "<</Type/Catalog/Pages 2 0 R>>",
    `<</Type/Pages/Count ${pages.length}/Kids[${pages.map((_, index) => `${4 + 2 * index} 0 R`).join(" ")}]>>`,
    "<</Type/Font/Subtype/Type1/BaseFont/Helvetica/Encoding/WinAnsiEncoding>>",
    ...sheets,
  ];
  let file = "%PDF-1.4\n";
  let table = `xref\n0 ${objects.length + 1}\n0000000000 65535 f \n`;
  for (const [index, object] of objects.entries()) {
    table += `${String(file.length).padStart(10, "0")} 00000 n \n`;
    file += `${index + 1} 0 obj\n${object}\nendobj\n`;
  }
  file += `${table}trailer\n<</Size ${objects.length + 1}/Root 1 0 R>>\nstartxref\n${file.length}\n%%EOF\n`;
  return { body: Buffer.from(file, "latin1"), headers: { "Content-Type": "application/pdf" } };
}

/** A small image of sky over sea. */
export function png(size = 96): Page {
  const rows = Array.from({ length: size }, (_, y) => (y < size * 0.6 ? [150 + y, 200, 240] : [20, 150 - y, 140]));
  const data = Uint8Array.from(rows.flatMap((color) => Array(size).fill(color).flat()));
  return { body: encode({ width: size, height: size, channels: 3, data }), headers: { "Content-Type": "image/png" } };
}
