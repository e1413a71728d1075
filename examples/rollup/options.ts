import { createRequire } from "node:module"
import { join } from "node:path"
import { parseArgs } from "node:util"
import { Window } from "millrace/timeseries"

const usage = `Rolls a CSV file up into windows of time: count, mean, min and max for each key.

  npm start -- FILE --time COL --value COL [options]
  npm start         daily highs in °C by city and month, from NOAA's weather records

  --time COL        the column of times; one that carries no offset is read as UTC
  --value COL       the column of numbers; blank cells are not counted
  --key COL         gives each value of this column windows of its own
  --every PERIOD    the length of a window, such as "15 minutes" or "1 month" (default: "1 day")
  --zone ZONE       where days begin, such as Europe/Berlin (default: UTC)
  --grace DURATION  how far out of order rows may be, such as "5 minutes"; windows are then let go as they
                    close, and a later row is an error (default: the rows may be in any order)
  --format FORMAT   table, csv or ndjson (default: table)
  --help            shows this`

const formats = ["table", "csv", "ndjson"] as const

type Duration = Parameters<typeof Window.session>[0]

export interface Options {
  readonly file: string
  // Any name will do for a column. Typing each as its role lets the compiler tell `row[time]` from `row[key]`.
  readonly time: "time"
  readonly value: "value"
  readonly key: "key" | undefined
  readonly window: Window
  readonly zone: string
  readonly grace: Duration
  readonly format: (typeof formats)[number]
}

const weather = {
  file: join(createRequire(import.meta.url).resolve("vega-datasets"), "../../data/weather.csv"),
  time: "date",
  value: "temp_max",
  key: "location",
  every: "1 month",
}

/** Throws for a wrong command line. For `--help`, prints the usage and exits. */
export function parseOptions(args: Array<string>): Options {
  const text = { type: "string" } as const
  const flags = { time: text, value: text, key: text, every: text, zone: text, grace: text, format: text }
  const { values, positionals } = parseArgs({
    args,
    allowPositionals: true,
    options: { ...flags, help: { type: "boolean", short: "h" } },
  })
  if (values.help) {
    console.log(usage)
    process.exit(0)
  }

  if (positionals.length > 1) throw new Error(`Expected one FILE, but got: ${positionals.join(", ")}.`)
  if (positionals.length === 0 && values.time !== undefined) throw new Error("FILE is missing. See --help.")
  const source = positionals[0] === undefined ? weather : { file: positionals[0] }
  const { file, time, value, key, every = "1 day", zone = "UTC", grace, format = "table" } = { ...source, ...values }

  if (!time) throw new Error("--time is missing: name the column of times. See --help.")
  if (!value) throw new Error("--value is missing: name the column of numbers. See --help.")
  if (key === "") throw new Error("--key must name a column.")
  if (new Set([time, value, key]).size < 3) throw new Error("--time, --value and --key must be different columns.")
  if (!formats.some((known) => known === format)) {
    throw new Error(`--format must be one of ${formats.join(", ")}, but is "${format}".`)
  }
  // The library checks periods, zones and durations where it is given them.
  const window = Window.tumbling(every as Duration, { zone })
  return { file, time, value, key, window, zone, grace: grace ?? Infinity, format } as Options
}
