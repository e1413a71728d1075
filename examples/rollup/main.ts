import { Collector, runPromise, Stream } from "millrace"
import { Csv, Lines, Ndjson } from "millrace/io"
import { Window } from "millrace/timeseries"
import { reportFailure } from "./failure.ts"
import { type Options, parseOptions } from "./options.ts"
import { columns, table } from "./table.ts"

const statistics = Collector.all({
  count: Collector.count(),
  mean: Collector.mean(),
  min: Collector.min(),
  max: Collector.max(),
})

async function rollUp({ file, time, value, key, window, zone, grace, format }: Options): Promise<void> {
  const summaries = Csv.read(file, { columns: { [time]: "time", [value]: "number?", ...(key && { [key]: "string" }) } })
    .through(
      Window.aggregate({
        window,
        grace,
        time: (row) => row[time],
        key: (row) => (key && row[key]) ?? null,
        collect: Collector.mapping((row) => row[value], statistics),
      }),
    )
    .map(({ key, start, value }) => ({ key, start: new Date(start), ...value }))

  const out = process.stdout
  if (format === "csv") return runPromise(Csv.write(summaries, out, { columns }))
  if (format === "ndjson") return runPromise(Ndjson.write(summaries, out))
  return runPromise(Lines.write(Stream.from(table(await summaries.toArray(), zone)), out))
}

try {
  await rollUp(parseOptions(process.argv.slice(2)))
} catch (error) {
  reportFailure(error as Error)
}
