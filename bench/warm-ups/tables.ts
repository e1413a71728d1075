import { mkdtempSync, rmSync } from "node:fs"
import { tmpdir } from "node:os"
import { join } from "node:path"
import { Collector } from "millrace"
import { Csv } from "millrace/io"
import { Window } from "millrace/timeseries"
import type { Parser } from "../csv/parsers.ts"
import { type Layout, writeReadings } from "../csv/readings.ts"
import { warmMillrace } from "./millrace.ts"
import { forEachShape } from "./shapes.ts"

const layouts: Array<Layout> = [
  { header: ["id", "at"], row: (time, _sensor, _value, n) => `${n},${time.slice(0, 19)}` },
  { header: ["at", "note", "id"], row: (time, sensor, _value, n) => `${time.slice(0, 10)},"${sensor} ""é""",${n}` },
  { header: ["price", "id", "tag", "at"], row: (time, sensor, value, n) => `${value},${n},${sensor},${time}` },
]

/** Runs `read` on a file of each layout. All have a whole number `id` and an ascending time `at`. */
async function forEachTable(size: number, read: (path: string) => Promise<unknown>): Promise<void> {
  const folder = mkdtempSync(join(tmpdir(), "millrace-warm-up-"))
  try {
    for (const layout of layouts) await read(writeReadings(folder, size, layout).path)
  } finally {
    rmSync(folder, { recursive: true })
  }
}

export const warmParser = (parse: Parser, size: number): Promise<void> =>
  forEachTable(size, (path) => forEachShape(({ make }) => parse(path, (cells) => void make(cells.length))))

export async function warmMillraceOnTables(size: number): Promise<void> {
  await warmMillrace(size)
  await forEachTable(size, async (path) => {
    const rows = Csv.read(path, { columns: { id: "integer", at: "time" } })
    const daily = rows.through(
      Window.aggregate({
        window: Window.tumbling("1 day", { zone: "Europe/Berlin" }),
        time: (row) => row.at,
        key: (row) => row.id % 7,
        collect: Collector.all({ total: Collector.sum((row) => row.id), last: Collector.max((row) => row.at) }),
      }),
    )
    const minutely = rows.through(
      Window.aggregate({ window: Window.tumbling("1 minute"), time: (row) => row.at, collect: Collector.count() }),
    )
    await daily.toArray()
    await minutely.toArray()
    await Csv.read(path).toArray()
  })
}
