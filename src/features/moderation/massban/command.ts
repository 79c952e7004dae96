import {
  type Attachment,
  clip,
  command,
  day,
  type MemberContext,
  minute,
  option,
  parseDuration,
  second,
  UserError,
} from "edgewise";
import { fetchExternal } from "edgewise/http";
import { decodeTextFile } from "edgewise/text";
import { decodeBase64 } from "hono/utils/encode";
import { deleteMessagesOption, logReasonOption, secondsToDelete } from "../commands/options.ts";
import { parseUserIds } from "./ids.ts";
import { assertWithinMassbanLimit, massbanGuards, massbanPreviewTask } from "./preview.ts";
import { beginScreening } from "./screen.ts";

/** The most that the companion downloads. It holds about 12,000 IDs. */
const maxFileBytes = 256 * 1024;
const downloadTimeout = 10 * second;
const maxInvalidShown = 100;

export const massban = command({
  name: "massban",
  description: "Ban a list of users, or everyone who joined recently. You'll see a preview first",
  help: "Staff, protected members and anyone who ranks too high are skipped. To reverse a mass ban, use `/undo`.\n- `/massban users:123456789012345678 234567890123456789`\n- `/massban joined:10m delete_messages:Last hour reason:Raid`",
  synonyms: ["bulkban", "multiban"],
  prefix: { rest: "users", refusesFirst: true },
  ...massbanGuards,
  private: true,
  options: {
    users: option.string("IDs or mentions, separated in any way").optional(),
    file: option.attachment("A text file of user IDs").optional(),
    joined: option
      .custom("Ban everyone who joined within this time, such as 10m (maximum: 7 days)", (text) =>
        parseDuration(/^\d+$/.test(text) ? `${text}m` : text, { min: minute, max: 7 * day }),
      )
      .optional(),
    reason: logReasonOption,
    delete_messages: deleteMessagesOption,
  },
  validate({ users, file, joined }) {
    if ((users !== undefined || file !== undefined) !== (joined !== undefined)) return;
    throw new UserError("Choose who to ban: either list them in `users` or a `file`, or set `joined`.");
  },
  async run(ctx, { users = "", file, joined, reason, delete_messages }) {
    const { ids, invalid } = parseUserIds(`${users}\n${file ? await downloadText(ctx, file) : ""}`);
    if (joined === undefined && ids.length === 0) {
      throw new UserError(
        "I didn't find any user IDs in that. An ID is a number with 17 to 20 digits. To copy one, turn on Developer Mode, right-click the user and choose **Copy User ID**.",
      );
    }
    assertWithinMassbanLimit(ids.length);
    return massbanPreviewTask.reply(ctx, () => ({
      ...beginScreening(ids),
      moderator: ctx.user,
      joinedSince: joined === undefined ? undefined : Date.now() - joined,
      targets: [],
      invalid: invalid.slice(0, maxInvalidShown).map((text) => clip(text, 50)),
      reason,
      deleteMessageSeconds: secondsToDelete[delete_messages],
    }));
  },
});

async function downloadText(ctx: MemberContext, { url, size }: Attachment): Promise<string> {
  if (size > maxFileBytes) throw new UserError("That file is too large. The maximum is 256 KB.");
  // Discord lets a Worker download a slash command's attachments, but not a message's.
  if (ctx.requestId !== undefined) {
    const { base64 } = await ctx.companion.request("fetchAttachment", { url, maxBytes: maxFileBytes }, downloadTimeout);
    return decodeTextFile(decodeBase64(base64));
  }
  const response = await fetchExternal(url, { service: "Discord", maxBytes: maxFileBytes, timeout: downloadTimeout });
  return decodeTextFile(response.expectSuccess().bytes);
}
