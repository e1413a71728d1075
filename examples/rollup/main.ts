import * as Effect from "effect/Effect"
import { Collector, Stream } from "millrace"
import { Durable } from "millrace/durable"
import { Csv, Lines, Ndjson } from "millrace/io"
import { runJob } from "millrace/job"
import { Window, type WindowResult } from "millrace/timeseries"
import { explain } from "./failure.ts"
import { type Options, parseOptions } from "./options.ts"
import { columns, table } from "./table.ts"

type Row = { time: number; value: number | null; key?: string }

const statistics = Collector.all({
  count: Collector.count(),
  mean: Collector.mean(),
  min: Collector.min(),
  max: Collector.max(),
})

const summary = <S, K>({ key, start, value }: WindowResult<S, K>) => ({ key, start: new Date(start), ...value })

function rollUp(options: Options): Effect.Effect<void, unknown> {
  const { file, dialect, time, value, key, window, zone, grace, format, out, checkpoint } = options
  const csv = {
    ...dialect,
    columns: { [time]: "time", [value]: "number?", ...(key && ({ [key]: "string" } as const)) },
  } as const
  const windows = {
    window,
    grace,
    time: (row: Row) => row[time],
    key: (row: Row) => (key && row[key]) ?? null,
    collect: Collector.mapping((row: Row) => row[value], statistics),
  }

  if (checkpoint !== undefined) {
    const output = (format === "csv" ? Durable.toCsv : Durable.toNdjson)(out!, { columns, checkpoints: checkpoint })
    const durable = Durable.csv(file, csv).observe("rows").aggregate(windows).observe("windows").map(summary)
    return durable.run({ name: "rollup", version: 1, output })
  }

  const summaries = Csv.read(file === "-" ? process.stdin : file, csv)
    .observe("rows")
    .through(Window.aggregate(windows))
    .observe("windows")
    .map(summary)

  const output = out ?? process.stdout
  if (format === "csv") return Csv.write(summaries, output, { columns })
  if (format === "ndjson") return Ndjson.write(summaries, output)
  return Effect.flatMap(summaries.runCollect(), (all) => Lines.write(Stream.from(table(all, zone)), output))
}

const job = Effect.try({ try: () => rollUp(parseOptions(process.argv.slice(2))), catch: (error) => error })

runJob(job.pipe(Effect.flatten, Effect.mapError(explain)), { name: "rollup" })
