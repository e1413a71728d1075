// Each peer in its fastest streaming form: rows as arrays of strings, handed to a callback, with no promise per row.
import { once } from "node:events"
import { createReadStream } from "node:fs"
import { createInterface } from "node:readline"
import { pipeline } from "node:stream/promises"
import { parse } from "csv-parse"
import * as Effect from "effect/Effect"
import * as Csv from "effect/encoding/Csv"
import * as Stream from "effect/Stream"
import Papa from "papaparse"
import { inferSchema, initParser, type Parser as Udsv } from "udsv"

/** Calls `onRow` for each row after the header. */
export type Parser = (path: string, onRow: (cells: ReadonlyArray<string>) => void) => Promise<unknown>

export const udsv: Parser = async (path, onRow) => {
  let parser: Udsv | undefined
  for await (const text of createReadStream(path, "utf8")) {
    parser ??= initParser(inferSchema(text))
    parser.chunk<Array<string>>(text, parser.stringArrs, onRow)
  }
  parser?.end()
}

export const effectCsv: Parser = (path, onRow) =>
  Stream.fromAsyncIterable<string, string>(createReadStream(path, "utf8"), String).pipe(
    Stream.pipeThroughChannel(Csv.decodeString()),
    Stream.drop(1),
    Stream.runForEachArray((rows) => Effect.sync(() => rows.forEach(onRow))),
    Effect.runPromise,
  )

export const papaParse: Parser = (path, onRow) =>
  new Promise((complete, error) => {
    let skip = 1
    const chunk = ({ data }: Papa.ParseResult<Array<string>>): void => {
      for (let i = skip; i < data.length; i++) if (data[i]!.length > 1) onRow(data[i]!)
      skip = 0
    }
    Papa.parse(createReadStream(path, "utf8"), { delimiter: ",", newline: "\n", chunk, complete, error })
  })

export const csvParse: Parser = (path, onRow) => pipeline(createReadStream(path), parse({ from: 2 }).on("data", onRow))

/** Right only for a file without quotes. */
export const readline: Parser = (path, onRow) => {
  const lines = createInterface({ input: createReadStream(path, "utf8"), crlfDelay: Infinity })
  lines.once("line", () => lines.on("line", (line) => onRow(line.split(","))))
  return once(lines, "close")
}
