// The job that output.slow.test.ts kills. Arguments: the database's address, the input, the table, and its fate.
import { Durable } from "@millrace/durable"
import { Postgres } from "@millrace/postgres"
import { runPromise } from "@millrace/resource"
import { Collector } from "@millrace/stream"
import { Window } from "@millrace/timeseries"
import { block, doomed } from "../../durable/test/support/doomed.ts"

const [url, input, table, fate] = process.argv.slice(2)

const sums = Durable.csv(input, { columns: { at: "integer", sensor: "string", value: "number" } })
  .map((row) => {
    // A top speed, so that the kill finds the job at work on a fast machine too.
    if (fate === "doomed" && row.at % 50 === 0) block(1)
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
    const output = fate === "doomed" ? doomed(600, db.output(table)) : db.output(table)
    return sums.run({ name: table, version: 1, every: "5 millis", output })
  }),
)
