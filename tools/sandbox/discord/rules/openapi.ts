import { readFile } from "node:fs/promises";
import { join } from "node:path";
import type { Ajv2020, ValidateFunction } from "ajv/dist/2020.js";
import type { LogEntry } from "../world/events.ts";

interface Parameter {
  name: string;
  in: string;
  required?: boolean;
  schema: object;
}

interface Operation {
  parameters?: Parameter[];
  requestBody?: { required?: boolean; content: Record<string, { schema: object }> };
}

interface Specification {
  paths: Record<
    string,
    { parameters?: Parameter[] } & Partial<Record<"get" | "put" | "post" | "patch" | "delete", Operation>>
  >;
  components: object;
}

type Call = Pick<LogEntry, "method" | "path" | "query" | "body">;

const PERMISSION_FIELDS = ["allow", "deny", "permissions", "default_member_permissions"];

/** Checks calls against Discord's own OpenAPI file. */
export class OpenApi {
  readonly #paths: Specification["paths"];
  readonly #templates: { template: string; pattern: RegExp }[];
  readonly #validators = new Map<string, ValidateFunction>();
  readonly #ajv: Ajv2020;

  static async load(directory: string): Promise<OpenApi> {
    const [{ Ajv2020 }, { fullFormats }, text] = await Promise.all([
      import("ajv/dist/2020.js"),
      import("ajv-formats/dist/formats.js"),
      readFile(join(directory, "discord-openapi.json"), "utf8"),
    ]);
    const formats = { ...fullFormats, snowflake: true, nonce: true } as const;
    const ajv = new Ajv2020({
      strict: false,
      logger: false,
      validateSchema: false,
      inlineRefs: false,
      formats,
      code: { optimize: false },
    });
    return new OpenApi(ajv, JSON.parse(text, amend));
  }

  private constructor(ajv: Ajv2020, { paths, components }: Specification) {
    this.#ajv = ajv.addSchema({ components }, "discord");
    this.#paths = paths;
    this.#templates = Object.keys(paths)
      .map((template) => ({ template, pattern: new RegExp(`^${template.replace(/{(\w+)}/g, "(?<$1>[^/]+)")}$`) }))
      // Literal segments, such as @me, win over parameters.
      .sort((a, b) => a.template.split("{").length - b.template.split("{").length);
  }

  /** What is wrong with the call, if anything. */
  check({ method, path, query, body }: Call): string | undefined {
    const verb = method.toLowerCase() as "get";
    const match = this.#templates.find(({ template, pattern }) => pattern.test(path) && this.#paths[template]?.[verb]);
    if (!match) return "Discord's OpenAPI file has no such operation";
    const validate = this.#validator(match.template, verb);
    const typedQuery = Object.fromEntries(Object.entries(query).map(([name, value]) => [name, typed(name, value)]));
    if (validate({ path: { ...match.pattern.exec(path)?.groups }, query: typedQuery, body })) return undefined;
    // The deepest errors come from the branch of a union that matched best.
    const deepest = validate.errors?.toSorted((a, b) => b.instancePath.length - a.instancePath.length).slice(0, 3);
    return `Does not match Discord's OpenAPI file: ${this.#ajv.errorsText(deepest, { dataVar: "" })}`;
  }

  #validator(template: string, verb: "get"): ValidateFunction {
    const key = `${verb} ${template}`;
    const known = this.#validators.get(key);
    if (known) return known;
    const item = this.#paths[template];
    const { parameters = [], requestBody } = item?.[verb] ?? {};
    const within = (place: string): object => {
      const here = [...(item?.parameters ?? []), ...parameters].filter((parameter) => parameter.in === place);
      return {
        properties: Object.fromEntries(here.map(({ name, schema }) => [name, CURSORS.includes(name) ? true : schema])),
        required: here.filter(({ required }) => required).map(({ name }) => name),
        additionalProperties: false,
      };
    };
    const body = requestBody?.content["application/json"]?.schema ?? true;
    const validate = this.#ajv.compile({ properties: { path: within("path"), query: within("query"), body } });
    this.#validators.set(key, validate);
    return validate;
  }
}

/** The OpenAPI file types some of these IDs as integers, which are too small, so the routes validate them instead. */
const CURSORS = ["before", "after", "around"];

function typed(name: string, value: string): unknown {
  if (name === "query") return value;
  if (value === "true" || value === "false") return value === "true";
  return /^\d{1,15}$/.test(value) ? Number(value) : value;
}

/** Points references at the shared schema, and follows the docs where the file differs from them. */
function amend(key: string, value: unknown): unknown {
  if (key === "$ref" && typeof value === "string") return `discord${value}`;
  if (PERMISSION_FIELDS.includes(key) && JSON.stringify(value).startsWith('{"type":["integer"')) {
    return { anyOf: [value, { type: "string", pattern: "^\\d+$" }] };
  }
  // The docs' own examples number new attachments with integers.
  if (key === "MessageAttachmentRequest" && typeof value === "object" && value && "properties" in value) {
    return { ...value, properties: Object.assign({}, value.properties, { id: { type: ["string", "integer"] } }) };
  }
  return value;
}
