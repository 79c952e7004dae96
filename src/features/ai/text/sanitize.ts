import { clip } from "edgewise";

const controlToken = /<\/?[|｜][^<>]{0,220}>|\[\/?INST\]|<<\/?SYS>>/gi;
const roleMarker = /^([^\S\n]*)(system|assistant|user|developer|tool)[^\S\n]*[:：]/gim;
/** Characters that a model sees but a member does not. This also removes the few that are part of flag emoji. */
const invisible = /[\0\u200b\u2060\ufeff\u{e0000}-\u{e007f}]/gu;

/** Shortens untrusted text, and removes anything that a model would take for the start of another turn. */
export function sanitize(text: string, max: number): string {
  let clean = clip(text, max).replace(invisible, "");
  // Taking one token out can join the halves of another.
  for (let before = ""; before !== clean; ) {
    before = clean;
    clean = clean.replace(controlToken, "");
  }
  return clean.replace(roleMarker, "$1[$2]:").trim();
}
