import { Collector } from "millrace"
import { localFormat } from "./local-time.ts"

export interface Summary {
  readonly key: string | null
  readonly start: Date
  readonly count: number
  readonly mean: number
  readonly min: number
  readonly max: number
}

export const columns = ["key", "start", "count", "mean", "min", "max"]

const BARS = "▁▂▃▄▅▆▇█"
const CHART_WIDTH = 60

/** The lines of an aligned table with the windows of each key together, and below it a chart of each key's means. */
export function table(summaries: ReadonlyArray<Summary>, zone: string): Array<string> {
  const groups = Collector.groupBy(({ key }: Summary) => printable(key ?? "all")).collect(summaries)
  const byKey = [...groups].toSorted(([a], [b]) => a.localeCompare(b, "en", { numeric: true }))
  const showStart = localFormat(
    summaries.map(({ start }) => start),
    zone,
  )

  const rows = byKey.flatMap(([key, windows]) =>
    windows.map(({ start, count, mean, min, max }) => [
      key,
      showStart(start),
      `${count}`,
      ...[mean, min, max].map(show),
    ]),
  )
  const charts = byKey.map(([key, windows]) => [key, chart(windows.map(({ mean }) => mean))])
  const lines = align([columns, ...rows])
  return charts.length === 0 ? lines : [...lines, "", ...align(charts)]
}

/** The first two columns are text, and go to the left. */
function align(rows: ReadonlyArray<ReadonlyArray<string>>): Array<string> {
  const widths = rows[0]?.map((_, i) => rows.reduce((width, row) => Math.max(width, row[i]!.length), 0)) ?? []
  const pad = (cell: string, i: number): string => (i < 2 ? cell.padEnd(widths[i]!) : cell.padStart(widths[i]!))
  return rows.map((row) => row.map(pad).join("  ").trimEnd())
}

/** A bar for each mean, or for each run of them where there are too many. */
function chart(means: ReadonlyArray<number>): string {
  const run = Math.ceil(means.length / CHART_WIDTH)
  const heights = Array.from({ length: Math.ceil(means.length / run) }, (_, i) =>
    Collector.mean().collect(means.slice(i * run, (i + 1) * run)),
  )
  const [low, high] = Collector.all([Collector.min(), Collector.max()]).collect(heights)
  const bars = heights.map(
    (height) => BARS[Math.round(((height - low) / (high - low || 1)) * (BARS.length - 1))] ?? " ",
  )
  return `${bars.join("")}  mean from ${show(low)} to ${show(high)}`
}

function show(n: number): string {
  if (Number.isNaN(n)) return "-"
  return n !== 0 && Math.abs(n) < 0.1 ? n.toPrecision(2) : n.toFixed(2)
}

/** A line break or an escape code in a key would act on the terminal. */
const printable = (text: string): string =>
  text.replace(/\p{Cc}/gu, (control) => `\\x${control.charCodeAt(0).toString(16).padStart(2, "0")}`)
