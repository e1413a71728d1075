// The job that output.test.ts kills. Arguments: the database's address, the input and the table.
import { Durable } from "@millrace/durable"
import { Postgres } from "@millrace/postgres"
import { runPromise } from "@millrace/resource"
import { Collector } from "@millrace/stream"
import { Window } from "@millrace/timeseries"

const [url, input, table] = process.argv.slice(2)
const never = new Int32Array(new SharedArrayBuffer(4))

const sums = Durable.csv(input, { columns: { at: "integer", sensor: "string", value: "number" } })
  .map((row) => {
    // The input's size must outlast the kills on any machine, so the job has a top speed.
    if (row.at % 50 === 0) Atomics.wait(never, 0, 0, 1)
    return row
  })
  .aggregate({
    window: Window.tumbling(40),
    time: (row) => row.at,
    key: (row) => row.sensor,
    collect: Collector.sum((row) => row.value),
  })
  .map(({ key, start, value }) => ({ sensor: key, start, sum: value }))

await runPromise(
  Postgres.pool(url).use((db) => {
    process.stdout.write("connected")
    return sums.run({ name: table, version: 1, every: "5 millis", output: db.output(table) })
  }),
)
