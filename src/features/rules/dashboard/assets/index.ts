import blocks from "./rule-blocks.css" with { type: "text" };
import script from "./rules.client.js" with { type: "text" };
import styles from "./rules.css" with { type: "text" };

/** Only a bundler can load this module, so import it dynamically. */
export const assets = { "rules.css": `${styles}\n${blocks}`, "rules.js": script };
