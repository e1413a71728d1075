// A job to be killed. It says when it is about to start.
import { runPromise } from "@millrace/resource"
import { Durable } from "../../src/index.ts"
import { block, doomed } from "./doomed.ts"
import { columns, hourly, numbering, toRow } from "./readings.ts"

const [input, out, checkpoints] = process.argv.slice(2)
const { DOOMED } = process.env
const output = Durable.toCsv(out, { checkpoints })
let rows = 0

const job = Durable.csv(input, { columns })
  // A top speed, so that the kill finds the job at work on a fast machine too.
  .filter(() => ++rows % 20 !== 0 || !DOOMED || block(1) !== undefined)
  .aggregate(hourly)
  .map(toRow)
  .mapAccumByKey(numbering)
  .run({ name: "victim", version: 1, every: 2, output: DOOMED ? doomed(600, output) : output })

process.stdout.write("starting\n")
await runPromise(job)
