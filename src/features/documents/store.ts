import { cachedList, UserError } from "edgewise";
import { documentTable } from "./schema.ts";

const maxDocuments = 10;

export const savedDocuments = cachedList("documents", documentTable, {
  validate(_document, others) {
    if (others.length < maxDocuments) return;
    throw new UserError("A server can have up to {max} documents. Remove one with `/document remove` first.", {
      max: maxDocuments,
    });
  },
});

export function unknownDocumentError(): UserError {
  return new UserError("I couldn't find that document. Use `/document list` to see them all.");
}
