import type { Reading } from "./stages.ts"
import { fit, printable, widthOf } from "./text.ts"

const GAP = "  "
const LONGEST_NAME = 32
const BAR = { shortest: 8, longest: 30 }
const NOTES = { before: ["← slowest", "←"], after: ["→ slow consumer", "→"] } as const

/** The cells of a line from left to right. Where it is too narrow for all, they go in the order of `DISPENSABLE`. */
const COLUMNS = ["name", "count", "rate", "bar", "percent", "time", "note"] as const
const DISPENSABLE = ["bar", "rate", "time", "percent", "note"] as const
type Column = (typeof COLUMNS)[number]

/** The least widths, so that the columns stand still while their figures change. */
const STEADY: Partial<Record<Column, number>> = { count: 7, rate: 7, percent: 4, time: 10 }

/** The lines that show some stages on a screen of this size. None is as wide as the screen, so none wraps. */
export function frame(readings: ReadonlyArray<Reading>, columns: number, rows: number): Array<string> {
  const room = columns - 1
  const shown = mostTelling(readings, rows - 1)
  const wording = room < 60 ? 1 : 0
  const cells = shown.map((reading) => cellsOf(reading, wording))
  const widths = new Map<Column, number>()
  for (const column of COLUMNS) {
    const widest = Math.max(0, ...cells.map((line) => widthOf(line[column])))
    if (widest > 0) widths.set(column, Math.max(widest, STEADY[column] ?? 0))
  }
  widths.set("name", Math.min(widths.get("name") ?? 0, LONGEST_NAME, Math.ceil(room / 3)))
  widths.set("note", NOTES.after[wording].length)

  const spare = (): number => [...widths.values()].reduce((left, width) => left - width - GAP.length, room + GAP.length)
  for (const column of DISPENSABLE) if (spare() < 0) widths.delete(column)
  if (widths.has("bar")) widths.set("bar", Math.min(BAR.longest, BAR.shortest + spare()))

  const lines = shown.map(({ fraction }, index) => {
    const parts = COLUMNS.filter((column) => widths.has(column)).map((column) => {
      const [text, width] = [cells[index]![column], widths.get(column)!]
      if (column === "bar" && fraction !== undefined) return bar(fraction, width)
      return column === "name" || column === "note" ? fit(text, width) : text.padStart(width)
    })
    return parts.join(GAP)
  })
  if (shown.length < readings.length) lines.push(`and ${readings.length - shown.length} more`)
  return lines.map((line) => fit(line.trimEnd(), room).trimEnd())
}

/** All, if they fit. Otherwise the last of those that run, and then of the rest, with a line left to say so. */
function mostTelling(readings: ReadonlyArray<Reading>, rows: number): ReadonlyArray<Reading> {
  if (readings.length <= rows) return readings
  const rank = ({ holdsUp, state }: Reading): number => (holdsUp ? 2 : state === "running" ? 1 : 0)
  const kept = new Set(readings.toSorted((a, b) => rank(a) - rank(b)).slice(readings.length - rows + 1))
  return readings.filter((reading) => kept.has(reading))
}

function cellsOf(reading: Reading, wording: 0 | 1): Record<Column, string> {
  const { name, state, count, rate, fraction, millis, millisLeft, holdsUp } = reading
  const left = millisLeft === undefined ? "" : `${clock(Math.ceil(millisLeft / 1000))} left`
  return {
    name: printable(name.slice(0, 10 * LONGEST_NAME)),
    count: count.toLocaleString("en"),
    rate: `${compact(rate)}/s`,
    bar: fraction === undefined ? "" : bar(fraction, BAR.shortest),
    percent: fraction === undefined ? "" : `${Math.floor(fraction * 100)}%`,
    time: state === "running" ? left : state === "failed" ? "failed" : `after ${clock(Math.round(millis / 1000))}`,
    note: holdsUp === undefined ? "" : NOTES[holdsUp][wording],
  }
}

function bar(fraction: number, width: number): string {
  return "█".repeat(Math.floor(fraction * width)).padEnd(width, "░")
}

function compact(n: number): string {
  return n.toLocaleString("en", { notation: "compact", maximumSignificantDigits: n < 1 ? 1 : 3 })
}

function clock(seconds: number): string {
  const [hours, minutes] = [Math.floor(seconds / 3600), Math.floor(seconds / 60) % 60]
  const two = (n: number): string => String(n).padStart(2, "0")
  return `${hours > 0 ? `${hours}:${two(minutes)}` : minutes}:${two(seconds % 60)}`
}
