import { prepareForSearch, splitWordList } from "edgewise/text";
import * as fc from "fast-check";
import { expect, test } from "vitest";
import { compileBlockedWords } from "./words.ts";

const find = (list, text, exceptions = "") =>
  compileBlockedWords(splitWordList(list), splitWordList(exceptions))(prepareForSearch(text));

test.for([
  ...[
    "TURNIP!",
    "**t**ur||nip||",
    "tur\u200bnip",
    "túrnïp",
    "t\u0336u\u0336r\u0336n\u0336i\u0336p\u0336",
    "𝐭𝐮𝐫𝐧𝐢𝐩",
    "ᴛᴜʀɴɪᴘ",
    "turnір",
    "ΤURΝΙΡ",
    "🇹 🇺 🇷 🇳 🇮 🇵",
    "7urn1p",
    "turn!p",
    "t*rnip",
    "t u r n i p",
    "what a t u r n i p",
    "t.u.r.n.i.p",
    "t\nu\nr\nn\ni\np",
    "tur-nip",
    "tuuuuuuurniiip",
    "T U R N 1 P",
    "我的turnip很好",
  ].map((text) => ["turnip", text]),
  ["ass", "a$$"],
  ["ass", "asssssss"],
  ["beet", "beeeeeet"],
  ["purple turnips", "purple_turnips"],
  ["scam*", "sc4mmers"],
  ["*coin", "d o g e c o i n"],
  ["репа", "pепa"],
  ["año", "un AÑO"],
  ["萝卜", "我的萝卜很好"],
  ["🍆", "nice🍆"],
  ["bit.ly", "https://bit.ly/abc"],
])("%j is found in %j", ([entry, text]) => {
  expect(find(entry, text)).toBe(entry);
});

test.for([
  ["cunt", "Scunthorpe"],
  ["ass", "a classic assassin"],
  ["ass", "c l a s s i c"],
  ["ass", "cl@ss"],
  ["ass", "as soon as"],
  ["ass", "it took 45s on my A55, or 455"],
  ["penis", "the pen is here"],
  ["hell", "he'll come"],
  ["god", "good"],
  ["the rapist", "therapist"],
  ["*shit*", "class.hit"],
  ["hii", "hi!"],
  ["kkk", "kkkkkkkk"],
  ["pot", "закрой рот"],
  ["рот", "a pot of tea"],
  ["tit", "イエイ"],
  ["sik", "sık sık"],
  ["año", "ano"],
  ["turnip", "https://gifs.example/happy-turnip-dance"],
])("%j is not found in %j", ([entry, text]) => {
  expect(find(entry, text)).toBeUndefined();
});

test("an exception allows only the words that it covers", () => {
  expect(find("scam*", "I love scampi", "scampi")).toBeUndefined();
  expect(find("scam*", "scampi is a scam", "scampi")).toBe("scam*");
  expect(find("*per*", "scampering", "scam*")).toBeUndefined();
  expect(find("dick", "Moby-Dick", "moby dick")).toBeUndefined();
  expect(find("free nitro", "free nitro", "nitro")).toBe("free nitro");
  expect(find("resign", "please re-sign", "re-sign")).toBeUndefined();
});

test("a disguised word is found on its own, but not inside a longer word", async () => {
  const spellings = ["tT7ｔ", "uUúυ", "rRʀ", "nNñ", "iI1і", "pPр"];
  const disguised = fc.tuple(...spellings.map((letters) => fc.constantFrom(...letters)));
  const property = fc.property(disguised, fc.constantFrom("", " ", ".", "\u200b"), (letters, gap) => {
    expect(find("turnip", `the ${letters.join(gap)} here`)).toBe("turnip");
    expect(find("turnip", `the sa${letters.join("")}s here`)).toBeUndefined();
  });
  await fc.assert(property, { seed: 1 });
});
