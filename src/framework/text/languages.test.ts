import { expect, test } from "vitest";
import { command } from "../commands/command.ts";
import { option } from "../commands/options.ts";
import { buildRegistrations } from "../commands/registration.ts";
import { translator } from "./translate.ts";

const feature = (translations, commands = []) => ({ id: "x", title: "X", description: "X", translations, commands });

test("a feature's texts are added to Edgewise's, and an empty one changes nothing", () => {
  const t = translator("de", [feature({ de: { texts: { Yes: "", No: "Nö", Vote: "Abstimmen" } } })]);
  expect([t("Yes"), t("No"), t("Vote"), translator("de")("Vote")]).toEqual(["Ja", "Nö", "Abstimmen", "Vote"]);
});

test("in a language that only a feature has, other texts stay entirely English", () => {
  const english = translator(undefined, [feature({ fr: { texts: { "Pick {list}": "Choisis {list}" } } })]);
  const t = english.forLocale("fr");
  const list = { list: ["a", "b"] };
  expect([t("Pick {list}", { list }), t("Drop {list}", { list })]).toEqual(["Choisis a et b", "Drop a and b"]);
  expect(english.listLanguages()).toEqual({ "en-US": "English", de: "Deutsch", fr: "Français" });
});

test("a translated name that a sibling already has is left out, since Discord would refuse it", () => {
  const options = { one: option.string("1"), two: option.string("2"), three: option.string("3") };
  const pick = command({ name: "pick", description: "Pick", options, run: () => "" });
  const [registered] = buildRegistrations([
    feature({ fr: { options: { one: "un", two: "un", three: "one" } } }, [pick]),
  ]);
  expect(registered.options.map(({ name_localizations }) => name_localizations)).toEqual([
    { fr: "un" },
    undefined,
    undefined,
  ]);
});
