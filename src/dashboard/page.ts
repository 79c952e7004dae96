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

/** What the browser sent. */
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

/** A page to show inside the dashboard's layout. */
export interface View {
  readonly title: string;
  /** The line under the title. */
  readonly lead?: string;
  /** The parent page, for the back link. */
  readonly parent?: { readonly label: string; readonly path: string };
  /** Buttons beside the title. */
  readonly actions?: Html;
  readonly body: Html;
  /** Assets that only this page needs, by their names in the page's `assets`. */
  readonly assets?: readonly string[];
  /** Removes the limit on the page's width. */
  readonly wide?: boolean;
  readonly status?: ContentfulStatusCode;
}

/** Sends the browser to another page, usually after a change. */
export interface Redirect {
  /** A path relative to the server's dashboard, like the one that `href` takes. */
  readonly redirect: string;
  /** Discord markdown, shown once on the next page. */
  readonly notice?: string;
}

/** A response for a script, or a file to download. */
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

/** One route of a page, from `get` or `post`. */
export interface Endpoint {
  readonly method: "GET" | "POST";
  /** Relative to the server's dashboard URL, in Hono's route syntax. */
  readonly path: string;
  readonly run: Handler;
  /** Rendered below the error message if `run` throws. The user's input is still in `request.form`. */
  readonly otherwise?: Handler<View>;
}

/** The part of a page that is loaded when someone opens the dashboard. */
export interface Page {
  /** Its icon in the navigation: one of `icons`, or any other from the `lucide` package. */
  readonly icon?: IconNode;
  readonly endpoints: readonly Endpoint[];
  /** The text of its stylesheets, scripts and SVG images, by file name. Anyone can download these. */
  assets?(): Awaitable<Readonly<Record<string, string>>>;
}

/** An entry in the navigation. */
export interface PageEntry {
  /** Such as "/polls". The page's endpoints must be at this path or below it. */
  readonly path: string;
  readonly label: string;
  /** Lets a member without Manage Server use all of the page's endpoints, if it returns true. */
  openToStaff?(ctx: MemberContext): boolean;
  /** Usually `() => import("./page.ts")`, so that the page's code isn't loaded at start-up. */
  load(): Awaitable<Page | { readonly default: Page }>;
}

export type LoadedPage = PageEntry & Page;

/** What a feature adds to the dashboard. */
export interface FeatureDashboard {
  readonly pages?: readonly PageEntry[];
  /** Returns cards for the Overview page, such as a `barChart` of these dates, which are `YYYY-MM-DD`, oldest first. */
  overview?(ctx: AdminContext, dates: readonly string[]): Awaitable<readonly Html[]>;
}

declare module "../framework/feature.ts" {
  interface Feature {
    /** Its pages in the dashboard. Build them with `edgewise/dashboard`. */
    readonly dashboard?: FeatureDashboard;
  }
}

/** Declares an endpoint that shows something. It must not change anything, because a GET has no CSRF token. */
export function get(path: string, run: Handler, options: Pick<Endpoint, "otherwise"> = {}): Endpoint {
  return { method: "GET", path, run, ...options };
}

/** Declares an endpoint that receives a `form`. The CSRF token and the user's access are checked before it runs. */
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

export type PageResponse =
  | Redirect
  | JsonResponse
  | { readonly forbidden: true }
  | { readonly notFound: true }
  | { readonly html: string; readonly status: ContentfulStatusCode };
