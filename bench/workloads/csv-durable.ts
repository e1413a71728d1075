import { mkdtempSync, statSync } from "node:fs"
import { dirname, join } from "node:path"
import { runPromise } from "millrace"
import { Durable } from "millrace/durable"
import { Csv } from "millrace/io"
import { Window, type WindowResult } from "millrace/timeseries"
import { Digest, type Summary } from "../csv/digest.ts"
import { columns, hourly } from "../csv/millrace.ts"
import { plain, type Readings, writeReadings } from "../csv/readings.ts"
import { time } from "../harness/measures.ts"
import { type Contestant, workload } from "../harness/workload.ts"
import { warmMillraceOnTables } from "../warm-ups/tables.ts"

type ToRow = (result: WindowResult<Summary, string>) => object

/** Each run has a new folder, so none finds the checkpoint of the one before. */
const writing = (write: (input: string, toRow: ToRow, output: string) => Promise<void>): Contestant<Readings> => ({
  warmUp: warmMillraceOnTables,
  async run({ path }) {
    const output = join(mkdtempSync(join(dirname(path), "run-")), "hourly.csv")
    const digest = new Digest()
    const toRow: ToRow = ({ key, start, value }) => {
      digest.add(key, start, value)
      return { key, start, ...value }
    }
    await write(path, toRow, output)
    return [...digest.toJSON(), statSync(output).size]
  },
})

const durable = writing((input, toRow, path) => {
  const output = Durable.toCsv(path, { checkpoints: dirname(path) })
  const job = Durable.csv(input, { columns }).aggregate(hourly()).map(toRow)
  return runPromise(job.run({ name: "hourly", version: 1, output }))
})

const ordinary = writing((input, toRow, path) =>
  runPromise(Csv.write(Csv.read(input, { columns }).through(Window.aggregate(hourly())).map(toRow), path)),
)

export default workload({
  about: "rows of the csv workload to a file, with checkpoints at the default interval and without",
  // Larger than csv, so that a run lasts for several checkpoints.
  size: 5_000_000,
  measure: time,
  input: (size, folder) => writeReadings(folder, size, plain),
  contestants: { "with checkpoints": durable, without: { ...ordinary, target: { within: 1.15 } } },
})
