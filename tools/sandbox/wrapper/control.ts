import { env } from "cloudflare:workers";
import {
  countStarted,
  forgetActivities,
  formatOwner,
  getGuildId,
  invoke,
  isRetired,
  LONGEST_TRACKED_TIMEOUT,
  listActivities,
  pause,
  retire,
} from "./activity.ts";
import { isRunning, listAlarms, restoreAlarm } from "./alarms.ts";
import { objectsFromTheFuture, type WrappedObject } from "./objects.ts";
import {
  ALARMS_NOT_LOADED,
  type Alarm,
  type Control,
  type ObjectAddress,
  type Status,
  type WrapperState,
} from "./protocol.ts";
import { jumps, now, realNow } from "./time.ts";

const POLL_INTERVAL = 2;
const ALARM_POLL_INTERVAL = 10;
/** On real time, workerd fires the alarms. The wrapper steps in only for one that is this late. */
const WORKERD_HEAD_START = 500;
/** How long the work that a test left running gets to finish. */
const DRAIN_TIMEOUT = 1_000;

let areAlarmsLoaded = false;
let areAlarmsPaused = false;

/** Serves `POST <controlPath>/<method>`, whose body is the method's argument. */
export async function serveControl(state: WrapperState, request: Request, ctx: ExecutionContext): Promise<Response> {
  const method = request.url.split("/").at(-1) as keyof Control;
  const [argument] = await request.json<[never]>();
  if (!areAlarmsLoaded && method !== "loadAlarms") return new Response(null, { status: ALARMS_NOT_LOADED });
  return Response.json((await createControl(state, ctx)[method](argument)) ?? null);
}

function createControl(state: WrapperState, ctx: ExecutionContext): Control {
  const connect = ({ className, name }: ObjectAddress): WrappedObject =>
    Reflect.get(env, state.bindings[className] ?? "").getByName(name);

  function fire(alarm: Alarm): void {
    ctx.waitUntil(invoke(alarm, "waiting for its alarm to finish", () => connect(alarm).sandboxFireAlarm()));
  }

  /** Returns the alarms that are due. */
  function fireDueAlarms(): Alarm[] {
    const due = areAlarmsPaused ? [] : listAlarms().filter(({ dueAt }) => dueAt <= now());
    const latest = jumps.length > 0 ? now() : now() - WORKERD_HEAD_START;
    for (const alarm of due) if (alarm.dueAt <= latest && !isRunning(alarm)) fire(alarm);
    return due;
  }

  return {
    loadAlarms(alarms) {
      for (const alarm of alarms) restoreAlarm(alarm);
      areAlarmsLoaded = true;
    },

    async fireAlarmsFor(milliseconds) {
      const end = realNow() + milliseconds;
      for (; jumps.length > 0 && realNow() < end; await pause(ALARM_POLL_INTERVAL)) fireDueAlarms();
    },

    pauseAlarms(isPaused) {
      areAlarmsPaused = isPaused;
    },

    step({ jump, alarm }) {
      if (jump) jumps.push(jump);
      if (alarm) fire(alarm);
    },

    waitUntilIdle: ({ timeout, ignoreTimeoutsUpTo }) =>
      waitUntilEmpty(timeout, () => [
        ...fireDueAlarms().map((alarm) => `${formatOwner(alarm)}: an alarm is due`),
        ...listActivities({ ignoreTimeoutsUpTo }),
      ]),

    async retireGuilds(guildIds) {
      retire(guildIds);
      const options = { includeRetired: true, ignoreTimeoutsUpTo: LONGEST_TRACKED_TIMEOUT };
      await waitUntilEmpty(DRAIN_TIMEOUT, () => listActivities(options));
      forgetActivities(({ object }) => !object || isRetired(object));
    },

    async rewind() {
      // If workerd restarted after a jump, nobody knows which objects ran before the restart.
      if (state.jumps.length > 0) return null;
      const { busy } = await waitUntilEmpty(DRAIN_TIMEOUT, () => listActivities({}));
      if (busy.length > 0) return null;
      jumps.length = 0;
      const objects = [...objectsFromTheFuture.values()].filter((object) => !isRetired(object));
      objectsFromTheFuture.clear();
      // A server's timers go with its object.
      const timers = listAlarms().filter((alarm) => objects.some(({ name }) => name === getGuildId(alarm)));
      const erased = [...new Map([...objects, ...timers].map((object) => [formatOwner(object), object])).values()];
      await Promise.all(erased.map((object) => connect(object).sandboxErase()));
      return erased;
    },
  };
}

/** The list must be empty twice in a row, because a call between two objects is invisible while it is on its way. */
async function waitUntilEmpty(timeout: number, listBusy: () => string[]): Promise<Status> {
  const deadline = realNow() + timeout;
  for (let previous: Status | undefined; ; await pause(POLL_INTERVAL)) {
    const status = { busy: listBusy(), started: countStarted() };
    const isIdle = status.busy.length === 0 && previous?.busy.length === 0 && previous.started === status.started;
    if (isIdle || (status.busy.length > 0 && realNow() >= deadline)) return { ...status, nextAlarm: listAlarms()[0] };
    previous = status;
  }
}
