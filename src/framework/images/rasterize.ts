/// <reference path="../../platform/assets.d.ts" />
import { initWasm, Resvg } from "@resvg/resvg-wasm";

// These are dynamic because the bundler would hoist static imports, and so load them when the Worker starts.
const [renderer, ...fonts] = await Promise.all([
  import("@resvg/resvg-wasm/index_bg.wasm"),
  import("@expo-google-fonts/noto-sans/400Regular/NotoSans_400Regular.ttf"),
  import("@expo-google-fonts/noto-sans/700Bold/NotoSans_700Bold.ttf"),
  import("@expo-google-fonts/noto-emoji/400Regular/NotoEmoji_400Regular.ttf"),
]);
await initWasm(renderer.default);

const font = { fontBuffers: fonts.map((file) => new Uint8Array(file.default)), defaultFontFamily: "Noto Sans" };

export function rasterize(markup: string): Uint8Array<ArrayBuffer> {
  // WebAssembly memory is not garbage-collected, so it must be freed.
  const drawing = new Resvg(markup, { font });
  try {
    const image = drawing.render();
    const png = new Uint8Array(image.asPng());
    image.free();
    return png;
  } finally {
    drawing.free();
  }
}
