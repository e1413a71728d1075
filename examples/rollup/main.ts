import { Collector } from "millrace"
import { Csv } from "millrace/io"
import { Window } from "millrace/timeseries"
import { reportFailure } from "./failure.ts"
import { type Options, parseOptions } from "./options.ts"
import { print } from "./output.ts"

const statistics = Collector.all({
  count: Collector.count(),
  mean: Collector.mean(),
  min: Collector.min(),
  max: Collector.max(),
})

async function rollUp(options: Options): Promise<void> {
  const { file, time, value, key, window, grace } = options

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

  await print(summaries, options)
}

try {
  await rollUp(parseOptions(process.argv.slice(2)))
} catch (error) {
  reportFailure(error as Error)
}
