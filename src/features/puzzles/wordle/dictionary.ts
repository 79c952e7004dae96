/// <reference path="../../../platform/assets.d.ts" />

// The bundler would lift a static import to the Worker's start.
const { default: everyWord } = await import("word-list/words.txt");

export const dictionary: ReadonlySet<string> = new Set(everyWord.match(/^[a-z]{5}$/gm));
