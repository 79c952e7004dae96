import { DomUtils, parseDocument } from "htmlparser2";
import type { Guild, Permission, Person, Role } from "../../tools/sandbox/discord/index.ts";
import type { Sandbox } from "../../tools/sandbox/index.ts";

type Fields = Record<string, string | string[]>;

export interface Loaded {
  status: number;
  headers: Headers;
  html: string;
  /** The page's words, without markup. */
  text: string;
}

/** A browser without a screen: it keeps cookies, and follows the redirect after a form. */
export class Visitor {
  readonly cookies = new Map<string, string>();
  csrf = "";
  readonly #sandbox: Sandbox;

  constructor(sandbox: Sandbox) {
    this.#sandbox = sandbox;
  }

  /** One request, with no redirect followed. */
  async request(address: string, init: RequestInit = {}): Promise<Loaded> {
    const cookie = [...this.cookies].map((pair) => pair.join("=")).join("; ");
    const sent = { ...init, headers: { cookie, ...init.headers }, redirect: "manual" } as const;
    const response = await fetch(new URL(address, this.#sandbox.url), sent);
    for (const line of response.headers.getSetCookie()) {
      const [, name = "", value = ""] = /^([^=]+)=([^;]*)/.exec(line) ?? [];
      if (value) this.cookies.set(name, value);
      else this.cookies.delete(name);
    }
    const html = await response.text();
    this.csrf = /name="csrf" value="([^"]+)"/.exec(html)?.[1] ?? this.csrf;
    const text = DomUtils.textContent(parseDocument(html.replaceAll("<", " <"))).replace(/\s+/g, " ");
    return { status: response.status, headers: response.headers, html, text };
  }

  async get(address: string): Promise<Loaded> {
    return this.#follow(await this.request(address));
  }

  async post(address: string, fields: Fields = {}): Promise<Loaded> {
    const pairs = Object.entries({ csrf: this.csrf, ...fields }).flatMap(([name, values]) =>
      [values].flat().map((value): [string, string] => [name, value]),
    );
    return this.#follow(await this.request(address, { method: "POST", body: new URLSearchParams(pairs) }));
  }

  async upload(address: string, field: string, bytes: Uint8Array<ArrayBuffer>): Promise<Loaded> {
    const body = new FormData();
    body.set("csrf", this.csrf);
    body.set(field, new File([bytes], "upload"));
    return this.#follow(await this.request(address, { method: "POST", body }));
  }

  /** Submits the form whose action has this ending, with its current values plus the given changes. */
  submit({ html }: Loaded, actionEnd: string, changes: Fields = {}): Promise<Loaded> {
    const { action, fields } = parseForm(html, actionEnd);
    return this.post(action, { ...fields, ...changes });
  }

  /** Begins a login and picks an account on the consent page. Returns where Discord sends the browser back to. */
  async consent(userId: string, start = "/dashboard/login"): Promise<string> {
    const page = (await this.request(start)).headers.get("location") ?? "";
    const body = new URLSearchParams({ user: userId });
    return (await fetch(page, { method: "POST", body, redirect: "manual" })).headers.get("location") ?? "";
  }

  #follow(loaded: Loaded): Loaded | Promise<Loaded> {
    const next = loaded.headers.get("location");
    return next ? this.get(next) : loaded;
  }
}

export async function logIn(sandbox: Sandbox, person: { id: string }): Promise<Visitor> {
  // Calls that are not about one server share their rate limits with everything earlier.
  sandbox.discord.rateLimits.reset();
  const visitor = new Visitor(sandbox);
  const { status, text } = await visitor.get(await visitor.consent(person.id));
  if (status !== 200) throw new Error(`The login failed: ${text}`);
  return visitor;
}

export function getPagePath(guild: { id: string }, path = ""): string {
  return `/dashboard/servers/${guild.id}${path}`;
}

/** Finds a form, and returns the action and fields that a browser would submit. */
export function parseForm(html: string, actionEnd: string): { action: string; fields: Record<string, string[]> } {
  const form = DomUtils.findOne(({ attribs }) => attribs.action?.endsWith(actionEnd) === true, parseDocument(html));
  if (!form) throw new Error(`The page has no form for ${actionEnd}`);
  const fields: Record<string, string[]> = {};
  for (const control of DomUtils.findAll(({ attribs }) => "name" in attribs, form)) {
    const { name = "", type, value = type === "checkbox" ? "on" : "" } = control.attribs;
    if (type === "checkbox" && !("checked" in control.attribs)) continue;
    const options = DomUtils.getElementsByTagName("option", control);
    const option = options.find(({ attribs }) => "selected" in attribs) ?? options[0];
    const typed = control.name === "textarea" ? DomUtils.textContent(control).replace(/^\n/, "") : value;
    fields[name] = [...(fields[name] ?? []), option?.attribs.value ?? typed];
  }
  return { action: form.attribs.action ?? "", fields };
}

/** Adds a member who can manage the server, and has no other staff permissions except the given ones. */
export function addManager(guild: Guild, ...more: Permission[]): { person: Person; role: Role } {
  const role = guild.addRole("Managers", { permissions: ["ManageGuild", ...more] });
  return { person: guild.addMember("manager", { roles: [role] }), role };
}
