import { type CompanionStatus, type Gauge, PORTAL_SWITCHES, type Reports, type RunCount } from "edgewise/status";

/** An unknown value is omitted, because a zero would look like a measurement. */
type MetricValue = number | boolean | null | undefined;
type Sample = readonly [labels: Readonly<Record<string, string>>, value: MetricValue];

const toSeconds = (milliseconds: number | null | undefined): MetricValue => milliseconds && milliseconds / 1000;

/** Formats the metrics in the Prometheus text format, version 0.0.4. */
export function formatMetrics(reports: Reports, companion: CompanionStatus, gauges: readonly Gauge[]): string {
  const { database, tick, survey, counts } = reports;
  const refused = Object.keys(PORTAL_SWITCHES).map(
    (intent): Sample => [{ intent }, companion.refusedIntents.some((name) => name === intent)],
  );
  const jobsDue = Object.entries(survey?.jobsDue ?? {}).map(([name, due]): Sample => [{ name }, due]);
  const runs = (wanted: RunCount["kind"]): Sample[] =>
    counts.filter(({ kind }) => kind === wanted).map(({ name, outcome, total }) => [{ name, outcome }, total]);
  return [
    formatGauge("companion_up", "Whether every shard has a companion connected to Discord", companion.online),
    formatGauge("companion_standbys", "Standby companions that are ready to take over", companion.standbys),
    formatGauge("companion_term", "Increases each time a companion takes the lease", companion.term),
    formatGauge("companion_buffered_events", "Events waiting to be acknowledged", companion.buffered),
    formatFamily("companion_dropped_events_total", "counter", "Events dropped because the buffer was full", [
      [{}, companion.overflow],
    ]),
    formatFamily("companion_intent_refused", "gauge", "Whether Discord refuses a privileged intent", refused),
    formatGauge(
      "gateway_latency_seconds",
      "The latest heartbeat latency of the slowest shard",
      toSeconds(companion.gatewayLatencyMs),
    ),
    formatGauge("database_up", "Whether Postgres responded to the most recent query", database?.reachable),
    formatGauge("database_latency_seconds", "The duration of the most recent query", toSeconds(database?.milliseconds)),
    formatGauge(
      "database_last_query_timestamp_seconds",
      "When the most recent query finished",
      toSeconds(database?.at),
    ),
    formatGauge("cron_succeeded", "Whether the last cron tick completed all its work", tick?.succeeded),
    formatGauge("cron_last_tick_timestamp_seconds", "When the last cron tick ended", toSeconds(tick?.at)),
    formatFamily("jobs_due", "gauge", "Jobs due within two hours, as of the last cron tick", jobsDue),
    ...gauges.map(({ name, help }) => formatGauge(name, help, survey?.gauges[name])),
    formatFamily("commands_total", "counter", "Commands run in servers", runs("command")),
    formatFamily("components_total", "counter", "Buttons, menus and forms used in servers", runs("component")),
    formatFamily("jobs_total", "counter", "Job attempts", runs("job")),
  ].join("");
}

function formatGauge(name: string, help: string, value: MetricValue): string {
  return formatFamily(name, "gauge", help, [[{}, value]]);
}

function formatFamily(suffix: string, type: "gauge" | "counter", help: string, samples: readonly Sample[]): string {
  const name = `edgewise_${suffix}`;
  const lines = samples.flatMap(([labels, value]) => {
    if (value === null || value === undefined) return [];
    // Label values are declared names, for which JSON escaping is the same as Prometheus's.
    const pairs = Object.entries(labels).map(([label, text]) => `${label}=${JSON.stringify(text)}`);
    return `${name}${pairs.length > 0 ? `{${pairs.join(",")}}` : ""} ${Number(value)}\n`;
  });
  return `# HELP ${name} ${help}\n# TYPE ${name} ${type}\n${lines.toSorted().join("")}`;
}
