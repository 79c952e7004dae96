// Checked by `npm run typecheck`; nothing here runs.

import {
  type Attachment,
  button,
  type CallerContext,
  type Channel,
  command,
  field,
  form,
  job,
  type Member,
  type MemberContext,
  type Mentionable,
  messageCommand,
  option,
  type Person,
  type PostedMessage,
  type Role,
  select,
  settingsSection,
  UserError,
} from "edgewise";
import { expectTypeOf } from "vitest";
import * as z from "zod";

declare const ctx: MemberContext;
const about = { name: "example", description: "Example" };

command({
  ...about,
  options: {
    text: option.string("."),
    count: option.integer(".").default(1),
    flag: option.boolean(".").optional(),
    user: option.user("."),
    member: option.member("."),
    role: option.role("."),
    channel: option.channel("."),
    any: option.mentionable("."),
    file: option.attachment("."),
    size: option.choice(".", { s: "Small", l: "Large" }).default("s"),
    length: option.duration(".").optional(),
    date: option.custom(".", async (text) => new Date(text)).autocomplete(() => []),
    either: option.either(".", option.role("."), option.number(".")),
  },
  run(context, args) {
    expectTypeOf(context).toEqualTypeOf<MemberContext>();
    expectTypeOf(args).toEqualTypeOf<
      Readonly<{
        text: string;
        count: number;
        flag: boolean | undefined;
        user: Person;
        member: Member;
        role: Role;
        channel: Channel;
        any: Mentionable;
        file: Attachment;
        size: "s" | "l";
        length: number | undefined;
        date: Date;
        either: Role | number;
      }>
    >();
    return "";
  },
});

command({
  ...about,
  scope: "stateless",
  run(context) {
    expectTypeOf(context).toEqualTypeOf<CallerContext>();
    return "";
  },
});

messageCommand({ ...about, run: (_ctx, message) => String(expectTypeOf(message).toEqualTypeOf<PostedMessage>()) });

// @ts-expect-error: a default is one of the choices.
option.choice(".", { s: "Small" }).default("xl");
// @ts-expect-error: there is no such permission.
command({ ...about, permissions: ["BanEveryone"], run: () => "" });
// @ts-expect-error: a handler returns its reply.
command({ ...about, run() {} });
// @ts-expect-error: only declared options exist.
command({ ...about, run: (_ctx, { undeclared }) => undeclared });

const turn = button({
  name: "turn",
  state: z.object({ page: z.int() }),
  run: (_ctx, state) => String(expectTypeOf(state).toEqualTypeOf<{ page: number }>()),
});
// @ts-expect-error: the state is typed where the button is drawn, too.
turn.view(ctx, { page: "two" }, {});

select.role({ name: "roles", run: (_ctx, roles) => String(expectTypeOf(roles).toEqualTypeOf<Role[]>()) });

const fields = z.object({
  channel: field.channel(".").optional(),
  mode: field.choice(".", { a: "A", b: "B" }).default("a"),
  on: field.toggle(".").default(true),
});
type Values = { channel?: string | undefined; mode: "a" | "b"; on: boolean };
form({
  name: "form",
  layout: { title: ".", fields },
  run: (_ctx, values) => String(expectTypeOf(values).toEqualTypeOf<Values>()),
});
const section = settingsSection({ id: "s", title: ".", description: ".", schema: fields });
expectTypeOf(ctx.settings.get(section)).toEqualTypeOf<Values>();

const remind = job({ name: "remind", payload: z.object({ text: z.string() }), run() {} });
// @ts-expect-error: the payload is typed where the job is scheduled.
remind.schedule(ctx, { text: 1 });

// @ts-expect-error: a placeholder needs its value.
ctx.t("Hello {name}");
// @ts-expect-error: in an error too.
new UserError("Hello {name}", { nmae: "x" });
