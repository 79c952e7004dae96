export { DisplayableError } from "../errors/user-error.ts";
