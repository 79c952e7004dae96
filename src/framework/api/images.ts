// `edgewise/images`: drawing images. Importing it adds a renderer and fonts to the bundle.

export { commonImageFormats, detectImageFormat } from "../images/format.ts";
export { embeddedImage, renderImage, type SvgImage } from "../images/render.ts";
export { type Svg, svg } from "../images/svg.ts";
export { drawableName, textLine } from "../images/text.ts";
