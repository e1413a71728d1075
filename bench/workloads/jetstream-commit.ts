import { runPromise, Stream } from "millrace"
import { PartitionedJob } from "millrace/nats"
import type { Sample } from "../harness/measures.ts"
import { workload } from "../harness/workload.ts"
import { selfTimed, withServer } from "../nats/server.ts"

/** Longer than `every`, and than a pipeline keeps the thread, so that a commit is due every event or two. */
const WORK_MS = 6

/** Small records, as a key's state is. Each takes 50 bytes of the checkpoint. */
const stateOf = (records: number): Array<object> =>
  Array.from({ length: records }, (_, n) => ({ key: `id-${100_000 + n}`, count: 100_000 + n, sum: 100_000.5 + n }))

/** A partition stands still while it commits, so a gap between two events in which results came out is one commit. */
const withState = (records: number) => (events: number) =>
  withServer(async (nats): Promise<Sample> => {
    const published = nats.client.subscribe("bench", { callback: () => {} })
    const commits: Array<number> = []
    let last = { time: 0, results: 0 }
    const work = (n: number): number => {
      const entered = performance.now()
      const results = published.getReceived()
      if (results > last.results) commits.push(entered - last.time)
      do last = { time: performance.now(), results }
      while (last.time < entered + WORK_MS)
      return n
    }
    const job = PartitionedJob.make({
      name: "bench",
      version: 1,
      partitions: 1,
      key: (n: number) => n,
      steps: (numbers) =>
        numbers
          .map(work)
          .mapAccumByKey({ key: () => 0, initial: () => stateOf(records), step: (state, n) => [state, [n]] }),
      output: "bench",
      every: 1,
    })
    await runPromise(job.send(nats, Stream.range(1, events)))
    await runPromise(job.end(nats))
    await runPromise(job.run(nats))
    const result = await runPromise(nats.read("bench", { follow: false }).runCount())
    // The first one includes making the state.
    const timed = commits.slice(1)
    return { cost: timed.reduce((sum, millis) => sum + millis) / timed.length, result }
  })

export default workload({
  about: "events, and the mean time of the commits between them, from encoding a partition's state to publishing",
  size: 200,
  measure: selfTimed("ms"),
  input: (size) => Math.max(size, 16),
  contestants: {
    "1 kB of state": { run: withState(20) },
    "100 kB of state": { run: withState(2000) },
    "2 MB of state": { run: withState(40_000) },
  },
})
