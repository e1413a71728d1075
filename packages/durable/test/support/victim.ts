// A job to be killed. It says when it is about to start.
import { runPromise } from "@millrace/resource"
import { Durable } from "../../src/index.ts"
import { columns, hourly, numbering, toRow } from "./readings.ts"

const [input, out, checkpoints] = process.argv.slice(2)
const pause = new Int32Array(new SharedArrayBuffer(4))
let rows = 0

const job = Durable.csv(input, { columns })
  // Keeps the job from finishing before the last kill, on any machine.
  .filter(() => ++rows % 20 !== 0 || !process.env.SLOW || Atomics.wait(pause, 0, 0, 1) !== undefined)
  .aggregate(hourly)
  .map(toRow)
  .mapAccumByKey(numbering)
  .run({ name: "victim", version: 1, every: 2, output: Durable.toCsv(out, { checkpoints }) })

process.stdout.write("starting\n")
await runPromise(job)
