import type { Feature } from "edgewise";
import { lock, unlock } from "../locks/commands.ts";
import { lockTask } from "../locks/lock.ts";
import { lockStatus } from "../locks/status.ts";
import { lockExpiry, unlockTask } from "../locks/unlock.ts";
import { massbanTask } from "../massban/ban.ts";
import { massban } from "../massban/command.ts";
import { confirmMassban, massbanPreviewTask } from "../massban/preview.ts";
import { nuke, purgeCommand } from "../purge/commands.ts";
import { purgeOlder, purgeTask } from "../purge/task.ts";
import { slowmode } from "../slowmode/command.ts";
import { slowmodeExpiry } from "../slowmode/slowmode.ts";
import { undo } from "../undo/command.ts";
import { confirmUndo, undoTask } from "../undo/task.ts";

export { startMassban } from "../massban/ban.ts";
export { purge } from "../purge/purge.ts";
export { formatPurgeSummary } from "../purge/views.ts";

const tasks = [purgeTask, massbanPreviewTask, massbanTask, lockTask, unlockTask, undoTask];

export const channelsPart: Partial<Feature> = {
  commands: [purgeCommand, nuke, massban, lock, unlock, slowmode, undo],
  components: [purgeOlder, confirmMassban, confirmUndo],
  jobs: [...tasks.map(({ job }) => job), lockExpiry, slowmodeExpiry],
  optionalPermissions: [
    { permission: "ManageRoles", purpose: "Locking channels" },
    { permission: "ManageChannels", purpose: "Setting slowmode" },
    { permission: "ManageThreads", purpose: "Locking threads and setting their slowmode" },
    { permission: "ManageGuild", purpose: "Banning 200 users at once with /massban" },
  ],
  status: lockStatus,
};
