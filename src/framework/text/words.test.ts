import * as fc from "fast-check";
import { expect, test } from "vitest";
import { compileWordList, prepareForSearch, splitWordList } from "./words.ts";

const find = (list, text) => compileWordList(splitWordList(list))(prepareForSearch(text));

test.for([
  ["cat", "cat!"],
  ["cat", "concatenate a CAT"],
  ["cat", "c\u200bat"],
  ["Good morning", "good\n  morning"],
  ["c++", "I like c++."],
  ["don't", "don’t"],
  ["猫", "我的猫很好"],
  ["cat", "我的cat很好"],
  ["turnip", "**t**urnip"],
  ["turnip", "***t***u*r*__n__~~i~~`p`"],
  ["turnip", "*t**ur**nip*"],
  ["turnip", "*tur**nip***"],
  ["turnip", "tur||nip||"],
  ["turnip", "tur||\u200b||nip"],
  ["turnip", "[tur](https://example.com/a_(b))nip"],
  ["turnip", "[turnip](<https://example.com>)"],
  ["turnip", "||https://example.com||turnip"],
  ["turnip", "<https://example.com>turnip"],
  ["turnip", "```js\nturnip```"],
  ["turnip", "túrnip"],
  ["turnip", "t\u0336u\u0336r\u0336n\u0336i\u0336p\u0336"],
  ["turnip", "ｔｕｒ\u00adｎｉｐ"],
  ["turnip", "𝐭𝐮𝐫𝐧𝐢𝐩"],
  ["turnip", "turnip_soup"],
  ["turnip", "2*turnip"],
  ["turnip", "<:turnip:123456789012345678>"],
  ["purple turnips", "purple **turnips**"],
  ["purple turnips", "_purple_ turnips"],
  ["purple turnips", "> purple\n> -# turnips"],
  ["año", "un AÑO"],
  ["darn*", "darned"],
  ["*darn", "goshdarn"],
  ["*darn*", "goshdarned"],
  ["d**n", "d**n it, d**n it"],
  [":*", "bye :*"],
  ["discord.gg", "https://discord.gg/abc"],
  ["<@123456789012345678>", "hi <@123456789012345678>"],
])("%j is found in %j", ([entry, text]) => {
  expect(find(entry, text)).toBe(entry);
});

test.for([
  ["cat", "education"],
  ["cat", "**cat**egory"],
  ["ber", "über"],
  ["turnip", "https://gifs.example/view/happy-turnip-dance"],
  ["turnip", "**<HTTPS://gifs.example/turnip>**"],
  ["turnip", "[a dance](https://gifs.example/turnip)"],
  ["turnip", "discord.gg/turnip"],
  ["*turnip*", "https://gifs.example/turnips"],
  ["turnip", "\\*\\*t\\*\\*urnip"],
  ["purple turnips", "purple https://example.com turnips"],
  ["r", "<t:1700000000:R>"],
  ["año", "ano"],
  ["мои", "мой"],
  ["कम", "काम"],
  ["darn*", "goshdarn"],
  ["*darn", "darned"],
  ["*", "anything"],
  [" , \u200b", "anything"],
])("%j is not found in %j", ([entry, text]) => {
  expect(find(entry, text)).toBeUndefined();
});

test("a pasted list splits on lines and commas", () => {
  expect(splitWordList("a b,c\r\n\r\n d ,\ne、f")).toEqual(["a b", "c", "d", "e", "f"]);
});

test("formatting any parts of a word neither hides it nor makes it match inside a longer one", async () => {
  const part = fc.tuple(fc.stringMatching(/^[a-z]{1,4}$/), fc.constantFrom("", "**", "__", "~~", "||", "`", "*"));
  const property = fc.property(fc.array(part, { minLength: 1, maxLength: 5 }), (parts) => {
    const word = parts.map(([letters]) => letters).join("");
    const typed = parts.map(([letters, mark]) => mark + letters + mark).join("\u200b");
    expect(find(word, `1 ${typed} 2`)).toBe(word);
    expect(find(word, `1 ${typed}s 2`)).toBeUndefined();
  });
  await fc.assert(property, { seed: 1 });
});

test.for(["*", "**a", "*a**", "_", " _a", "__a_", "[", "[a](https://", "||~~", "`", "<:a"])(
  "a long run of %j is searched to its end",
  (piece) => {
    expect(find("turnip", `${piece.repeat(4000 / piece.length)} turnip`)).toBe("turnip");
  },
);
