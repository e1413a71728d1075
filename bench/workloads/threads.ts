import { runPromise, Stream } from "millrace"
import { ThreadPool } from "millrace/threads"
import { time } from "../harness/measures.ts"
import { workload } from "../harness/workload.ts"
import { crunch } from "../threads/crunch.ts"
import { warmMillrace } from "../warm-ups/millrace.ts"

const pool = ThreadPool.make<{ crunch: typeof crunch }>(new URL("../threads/crunch.js", import.meta.url), { size: 2 })

/** Depends on the order of the results as well as on their values. */
const digest = (results: Stream<number, unknown>) =>
  results.runFold(
    () => 0,
    (hash, result) => (hash * 31 + result) % 1_000_003,
  )

export default workload({
  about: "an ordered, CPU-bound map of about 50 µs an element; starting and ending the threads is included",
  size: 100_000,
  measure: time,
  input: (size) => size,
  contestants: {
    "two threads": {
      warmUp: warmMillrace,
      run: (size) => runPromise(pool.use((threads) => digest(Stream.range(1, size).through(threads.map("crunch"))))),
    },
    inline: {
      target: { lead: 1.6 },
      warmUp: warmMillrace,
      run: (size) => runPromise(digest(Stream.range(1, size).map(crunch))),
    },
  },
})
