import styles from "./automod.css" with { type: "text" };

/** Only a bundler can load this module, so import it dynamically. */
export const assets = { "automod.css": styles };
