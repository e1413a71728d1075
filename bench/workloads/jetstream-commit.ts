import { runPromise, Stream } from "millrace"
import { PartitionedJob } from "millrace/nats"
import type { Sample } from "../harness/measures.ts"
import { workload } from "../harness/workload.ts"
import { selfTimed, withServer } from "../nats/server.ts"

/** Longer than `every`, and than a pipeline keeps the thread, so that a commit is due after each event. */
const WORK_MS = 6

/** A partition stands still while it commits, so the gap between two events of a backlog is one whole commit. */
const withState = (numbers: number) => (commits: number) =>
  withServer(async (nats): Promise<Sample> => {
    const gaps: Array<number> = []
    let left: number | undefined
    const work = (n: number): number => {
      const entered = performance.now()
      if (left !== undefined) gaps.push(entered - left)
      do left = performance.now()
      while (left < entered + WORK_MS)
      return n
    }
    // Each takes 10 bytes of the checkpoint.
    const initial = (): Array<number> => Array.from({ length: numbers }, (_, i) => 100_000_000 + i)
    const job = PartitionedJob.make({
      name: "bench",
      version: 1,
      partitions: 1,
      key: (_: number) => 0,
      steps: (events) => events.map(work).mapAccumByKey({ key: () => 0, initial, step: (state, n) => [state, [n]] }),
      output: "bench",
      every: 1,
    })
    await runPromise(job.send(nats, Stream.range(0, commits)))
    await runPromise(job.end(nats))
    await runPromise(job.run(nats))
    const result = await runPromise(nats.read("bench", { follow: false }).runCount())
    return { cost: gaps.reduce((sum, gap) => sum + gap) / gaps.length, result }
  })

export default workload({
  about: "one commit of a partition, from encoding its state to publishing a result; the mean of n",
  size: 100,
  measure: selfTimed("ms"),
  input: (size) => Math.max(size, 3),
  contestants: {
    "1 kB of state": { run: withState(100) },
    "100 kB of state": { run: withState(10_000) },
    "2 MB of state": { run: withState(200_000) },
  },
})
