import { option } from "edgewise";
import { maxReasonLength } from "../changes.ts";

export const deleteMessagesOption = option
  .choice("Also delete their recent messages", {
    none: "None",
    "1h": "Last hour",
    "6h": "Last 6 hours",
    "24h": "Last 24 hours",
    "3d": "Last 3 days",
    "7d": "Last 7 days",
  })
  .default("none");

export const secondsToDelete = { none: 0, "1h": 3600, "6h": 21_600, "24h": 86_400, "3d": 259_200, "7d": 604_800 };

/** For an action whose reason isn't sent to any member. */
export const logReasonOption = option
  .string("The reason, which is shown in the log", { max: maxReasonLength })
  .optional();
