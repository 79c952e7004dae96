import type { Awaitable, MemberContext } from "edgewise";
import type { ContentfulStatusCode } from "hono/utils/http-status";
import type { Admin } from "./auth/access.ts";
import type { Directory } from "./directory.ts";
import type { Html } from "./ui/html.ts";
import type { IconNode } from "./ui/icons.ts";

/** The context of an authorized admin. Pages run in the server's object, outside any channel. */
export interface AdminContext extends MemberContext {
  readonly server: Admin["server"];
  readonly directory: Directory;
  readonly csrf: string;
  /** Builds the URL of one of this server's pages from its path. */
  href(path: string): string;
}

export interface PageRequest {
  readonly params: Readonly<Record<string, string>>;
  readonly query: URLSearchParams;
  /** The submitted form. An uploaded file is included as text. */
  readonly form: URLSearchParams;
  /** The body of a JSON request. */
  readonly json: unknown;
  /** The error that was thrown, when this page is rendered as an endpoint's `otherwise`. */
  readonly failure?: unknown;
}

export interface View {
  readonly title: string;
  /** The line under the title. */
  readonly lead?: string;
  /** The parent page, for the back link. */
  readonly parent?: { readonly label: string; readonly path: string };
  /** Buttons beside the title. */
  readonly actions?: Html;
  readonly body: Html;
  /** Assets that only this page needs, by their names in assets/index.ts. */
  readonly assets?: readonly string[];
  /** Removes the limit on the page's width. */
  readonly wide?: boolean;
  readonly status?: ContentfulStatusCode;
}

export interface Redirect {
  /** A path relative to the server's dashboard, like the one that `href` takes. */
  readonly redirect: string;
  /** Discord markdown, shown once on the next page. */
  readonly notice?: string;
}

export interface JsonResponse {
  readonly json: unknown;
  readonly status?: ContentfulStatusCode;
  /** Sends the JSON as a download with this file name. */
  readonly download?: string;
}

export type Handler<Outcome = View | Redirect | JsonResponse> = (
  ctx: AdminContext,
  request: PageRequest,
) => Awaitable<Outcome>;

export interface Endpoint {
  readonly method: "GET" | "POST";
  /** Relative to the server's dashboard URL, in Hono's route syntax. */
  readonly path: string;
  readonly run: Handler;
  /** Rendered below the error message if `run` throws. The user's input is still in `request.form`. */
  readonly otherwise?: Handler<View>;
}

/** An entry in the navigation, with all of its endpoints. */
export interface Page {
  readonly label: string;
  readonly icon: IconNode;
  readonly path: string;
  readonly endpoints: readonly Endpoint[];
}

export function get(path: string, run: Handler, options: Pick<Endpoint, "otherwise"> = {}): Endpoint {
  return { method: "GET", path, run, ...options };
}

export function post(path: string, run: Handler, options: Pick<Endpoint, "otherwise"> = {}): Endpoint {
  return { method: "POST", path, run, ...options };
}

export function getEndpointId({ method, path }: Endpoint): string {
  return `${method} ${path}`;
}

export function serverPath(guildId: string, path = ""): string {
  return `/dashboard/servers/${guildId}${path}`;
}

/** A request, in the serializable form in which the Worker forwards it to the guild object. */
export interface ForwardedRequest {
  readonly endpoint: string;
  readonly admin: Admin;
  readonly csrf: string;
  readonly params: Readonly<Record<string, string>>;
  readonly query: string;
  readonly form: string;
  readonly json: unknown;
  readonly wantsJson: boolean;
  readonly notice: string | undefined;
}

export type PageResponse = Redirect | JsonResponse | { readonly html: string; readonly status: ContentfulStatusCode };
