import { Readable } from "node:stream";
import { expect, test } from "../../../test/support/embedded.ts";
import { backUp } from "../../../tools/database/backup.ts";
import { readBackup } from "../../../tools/database/backup-format.ts";
import { migrate } from "../../../tools/database/migrate.ts";
import { readMigrations } from "../../../tools/database/migrations.ts";
import { restore } from "../../../tools/database/restore.ts";

const before = { migrations: readMigrations().filter(({ name }) => name < "0013") };
const common = { channelId: "10", messageId: "11", look: "select", mode: "pick-one" };

test("menus move out of the settings in order, on an upgrade and when an older backup is restored", async ({
  client,
}) => {
  await migrate(client, before);
  const menus = [
    { ...common, id: "b", title: "Colors", text: "Pick one", roles: ["3", "2"] },
    { ...common, id: "broken", title: null, roles: "4" },
    { ...common, id: "a", title: "Games", roles: ["5"] },
  ];
  await client.query(
    `insert into guild_settings (guild_id, section, value, updated_by)
     values ('1', 'role-menus', $1, '7'), ('2', 'role-menus', '{"menus": 5}', null), ('1', 'server', '{}', '7')`,
    [{ menus }],
  );
  const backup = [];
  await backUp(client, async (line) => void backup.push(line), before);

  for (const upgrade of [() => migrate(client), async () => restore(client, await readBackup(Readable.from(backup)))]) {
    await upgrade();
    const moved = {
      guild_id: "1",
      channel_id: "10",
      message_id: "11",
      look: "select",
      mode: "pick-one",
      updated_by: "7",
    };
    expect((await client.query("select * from role_menus order by updated_at")).rows).toMatchObject([
      { ...moved, id: "b", title: "Colors", text: "Pick one", roles: ["3", "2"] },
      { ...moved, id: "a", title: "Games", text: null, roles: ["5"] },
    ]);
    expect((await client.query("select section from guild_settings")).rows).toEqual([{ section: "server" }]);
  }
});
