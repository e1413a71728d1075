import { pipeline } from "node:stream/promises"
import type { Stream } from "millrace"
import type { Options } from "./options.ts"
import { type Summary, table } from "./table.ts"

/** A table waits for the last window. CSV and NDJSON leave as their windows close. */
export function print(summaries: Stream<Summary, unknown>, { format, zone }: Options): Promise<void> {
  return pipeline(
    async function* () {
      if (format === "table") return yield table(await summaries.toArray(), zone)
      let header = format === "csv" ? "key,start,count,mean,min,max\n" : ""
      for await (const summary of summaries) {
        yield `${header}${format === "csv" ? Object.values(summary).map(cell).join(",") : JSON.stringify(summary)}\n`
        header = ""
      }
      yield header
    },
    process.stdout,
    { end: false },
  )
}

function cell(value: Summary[keyof Summary]): string {
  if (value instanceof Date) return value.toISOString()
  if (typeof value !== "string") return value === null || Number.isNaN(value) ? "" : String(value)
  // A spreadsheet would run these as formulas.
  const text = /^[=+\-@\t\r]/.test(value) ? `'${value}` : value
  return /[",\r\n]/.test(text) ? `"${text.replaceAll('"', '""')}"` : text
}
