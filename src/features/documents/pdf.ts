/// <reference path="../../platform/assets.d.ts" />
import { PDFiumLibrary, PDFiumModule, type PDFiumPage } from "@hyzyla/pdfium";
import { UserError } from "edgewise";
import { encode } from "fast-png";

// The tools also type-check this file, with Node's types, which lack this global.
declare const WebAssembly: { Instance: new (module: object, imports: object) => { exports: Record<string, never> } };

const maxPages = 4;
const longSidePixels = 1600;
/** An isolate has 128 MB. Past this limit PDFium fails, instead of crashing the Worker. */
const maxHeapBytes = 64 * 1024 * 1024;

/** The first pages as PNG files, as many as fit in `maxBytes`. */
export async function renderPdf(
  bytes: Uint8Array,
  maxBytes: number,
): Promise<{ pages: Uint8Array<ArrayBuffer>[]; pageCount: number }> {
  const library = await startPdfium();
  try {
    const document = await library.loadDocument(bytes);
    const pageCount = document.getPageCount();
    const pages: Uint8Array<ArrayBuffer>[] = [];
    let room = maxBytes;
    do {
      const png = await renderPage(document.getPage(pages.length));
      room -= png.length;
      if (room < 0 && pages.length > 0) break;
      pages.push(png);
    } while (pages.length < Math.min(pageCount, maxPages));
    return { pages, pageCount };
  } catch {
    throw new UserError("I couldn't display that PDF. It may be damaged, password-protected or too complex.");
  }
}

/** Each document gets a new instance, because WebAssembly memory is freed only with its instance. */
async function startPdfium(): Promise<PDFiumLibrary> {
  const { default: compiled } = await import("@hyzyla/pdfium/pdfium.wasm");
  // PDFium prints warnings about the file, which would be logged as the bot's own errors.
  const quietly = { printErr(): void {} };
  return PDFiumLibrary.initBase({
    vendor: (options) => PDFiumModule({ ...options, ...quietly }),
    instantiateWasm(imports, ready) {
      const grow = imports.env?.emscripten_resize_heap;
      if (typeof grow !== "function") throw new Error("Cannot limit the memory of this PDFium build");
      const env = {
        ...imports.env,
        emscripten_resize_heap: (size: number) => size >>> 0 <= maxHeapBytes && grow(size),
      };
      const instance = new WebAssembly.Instance(compiled, { ...imports, env });
      ready(instance, compiled);
    },
  });
}

async function renderPage(page: PDFiumPage): Promise<Uint8Array<ArrayBuffer>> {
  const { originalWidth, originalHeight } = page.getOriginalSize();
  const { width, height, data } = await page.render({
    scale: longSidePixels / Math.max(originalWidth, originalHeight),
  });
  page.close();
  return new Uint8Array(encode({ width, height, data }));
}
