import { existsSync, statSync } from "node:fs"
import { createRequire } from "node:module"
import { join } from "node:path"
import { parseArgs } from "node:util"
import type { Csv } from "millrace/io"
import { Window } from "millrace/timeseries"
import { reportSkipped } from "./failure.ts"
import { usage } from "./usage.ts"

const formats = ["table", "csv", "ndjson"] as const

type Duration = Parameters<typeof Window.session>[0]

export interface Options {
  /** `-` is standard input. */
  readonly file: string
  readonly dialect: Pick<Csv.ReadOptions, "dateOrder" | "decimal" | "delimiter" | "encoding" | "onBadRow">
  // Any name will do for a column. Typing each as its role lets the compiler tell `row[time]` from `row[key]`.
  readonly time: "time"
  readonly value: "value"
  readonly key: "key" | undefined
  readonly window: Window
  readonly zone: string
  readonly grace: Duration
  readonly format: (typeof formats)[number]
  readonly out: string | undefined
  readonly checkpoint: string | undefined
}

const text = { type: "string" } as const
const flags = {
  time: text,
  value: text,
  key: text,
  every: text,
  slide: text,
  gap: text,
  zone: text,
  grace: text,
  format: text,
  out: text,
  checkpoint: text,
  "date-order": text,
  decimal: text,
  delimiter: text,
  encoding: text,
  "skip-bad-rows": { type: "boolean" },
  help: { type: "boolean", short: "h" },
} as const

const weather = {
  file: join(createRequire(import.meta.url).resolve("vega-datasets"), "../../data/weather.csv"),
  time: "date",
  value: "temp_max",
  key: "location",
  every: "1 month",
}

/** Throws for a wrong command line. For `--help`, prints the usage and exits. */
export function parseOptions(args: Array<string>): Options {
  const { values, positionals } = parseArgs({ args, allowPositionals: true, options: flags })
  if (values.help) {
    console.log(usage)
    process.exit(0)
  }

  for (const [flag, setting] of Object.entries(values)) if (setting === "") throw new Error(`--${flag} is empty.`)
  if (positionals.includes("")) throw new Error("FILE is empty.")
  if (positionals.length > 1) throw new Error(`Expected one FILE, but got: ${positionals.join(", ")}.`)
  if (positionals.length === 0 && values.time !== undefined) throw new Error("FILE is missing. See --help.")
  const given = { ...(positionals[0] === undefined ? weather : { file: positionals[0] }), ...values }
  const { file, time, value, key, every = "1 day", slide, gap, zone = "UTC", grace, checkpoint } = given
  const out = given.out === "-" ? undefined : given.out
  const format = given.format ?? formatOf(out)

  if (!time) throw new Error("--time is missing: name the column of times. See --help.")
  if (!value) throw new Error("--value is missing: name the column of numbers. See --help.")
  if (new Set([time, value, key]).size < 3) throw new Error("--time, --value and --key must be different columns.")
  if (!formats.some((known) => known === format)) {
    throw new Error(`--format must be one of ${formats.join(", ")}, but is "${format}".`)
  }
  if (gap !== undefined && (values.every ?? slide) !== undefined) {
    throw new Error("--gap makes sessions, which have no fixed length: leave out --every and --slide.")
  }
  if (out !== undefined && isSameFile(file, out)) throw new Error(`--out would replace the input, ${file}.`)
  if (checkpoint !== undefined) {
    if (out === undefined) throw new Error("--checkpoint needs --out FILE.")
    if (file === "-") throw new Error("--checkpoint needs a FILE that can be read again, not standard input.")
    if (format === "table") throw new Error("--checkpoint needs --format csv or ndjson.")
  }

  // The library checks periods, zones and durations where it is given them. Sessions need the zone only to be shown.
  let window = Window.tumbling(every as Duration, { zone })
  if (slide !== undefined) window = Window.sliding(every as Duration, slide as Duration, { zone })
  if (gap !== undefined) window = Window.session(gap as Duration)

  const { "date-order": dateOrder, decimal, encoding } = given
  const delimiter = given.delimiter === "\\t" ? "\t" : given.delimiter
  const dialect = { dateOrder, decimal, delimiter, encoding, onBadRow: given["skip-bad-rows"] ? reportSkipped : "fail" }
  return { file, dialect, time, value, key, window, zone, grace: grace ?? Infinity, format, out, checkpoint } as Options
}

function formatOf(out: string | undefined): Options["format"] {
  if (out === undefined || /\.txt$/i.test(out)) return "table"
  if (/\.json(\.gz)?$/i.test(out)) throw new Error("--out ends in .json: use .ndjson, or give --format.")
  return /\.(ndjson|jsonl)(\.gz)?$/i.test(out) ? "ndjson" : "csv"
}

function isSameFile(...paths: [string, string]): boolean {
  const [a, b] = paths.map((path) => (existsSync(path) ? statSync(path, { bigint: true }) : undefined))
  return a !== undefined && a.isFile() && a.dev === b?.dev && a.ino === b.ino
}
