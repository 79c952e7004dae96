import { useEffect } from "preact/hooks";
import { send } from "../api.ts";
import { argumentAt } from "./complete.ts";
import { caret, context, line, offered, problem } from "./draft.ts";
import { parseValues } from "./values.ts";

const PAUSE_MS = 120;

/** Asks the bot for choices while the caret is in an option that has autocomplete. */
export function useAutocomplete(): void {
  const current = line.value;
  const arg = current && argumentAt(current, caret.value);
  const focused = arg && "autocomplete" in arg.option && arg.option.autocomplete ? arg : null;

  useEffect(() => {
    if (!current || !focused) return;
    const { name } = focused.option;
    // Asking again about a choice that was just picked could lose its value.
    if (offered.value[name]?.some((choice) => choice.name === focused.text)) return;

    let stale = false;
    const timer = setTimeout(async () => {
      const values = { ...parseValues(current, context.value).values, [name]: focused.text };
      const { choices = [], error } = await send({
        type: "autocomplete",
        name: current.command.name,
        values,
        focused: name,
      });
      if (stale) return;
      offered.value = { ...offered.value, [name]: choices };
      if (error) problem.value = `Loading options failed. ${error}`;
    }, PAUSE_MS);
    return () => {
      stale = true;
      clearTimeout(timer);
    };
  }, [current?.command.name, focused?.option.name, focused?.text]);

  useEffect(() => {
    offered.value = {};
  }, [current?.command.name]);
}
