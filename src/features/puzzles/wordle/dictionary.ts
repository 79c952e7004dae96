/// <reference path="../../../platform/assets.d.ts" />

// The bundler would hoist a static import, and load the word list whenever the Worker starts.
const { default: everyWord } = await import("word-list/words.txt");

export const dictionary: ReadonlySet<string> = new Set(everyWord.match(/^[a-z]{5}$/gm));
