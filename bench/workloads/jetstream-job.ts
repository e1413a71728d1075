import { Collector, runPromise } from "millrace"
import { PartitionedJob } from "millrace/nats"
import { Window } from "millrace/timeseries"
import { coldTime, type Sample } from "../harness/measures.ts"
import { workload } from "../harness/workload.ts"
import { type Reading, readings } from "../nats/readings.ts"
import { selfTimed, withServer } from "../nats/server.ts"

const timing = (phase: "send" | "run", partitions: number) => (size: number) =>
  withServer(async (nats): Promise<Sample> => {
    const key = (reading: Reading): string => reading.sensor
    const windows = { window: Window.tumbling("1 hour"), time: (reading: Reading) => reading.time, key }
    const job = PartitionedJob.make({
      name: "bench",
      version: 1,
      partitions,
      key,
      steps: (events) => events.aggregate({ ...windows, collect: Collector.count() }),
      output: "bench",
    })
    const sending = await coldTime.take(() => runPromise(job.send(nats, readings(size))))
    await runPromise(job.end(nats))
    const start = Date.now()
    await runPromise(job.run(nats))
    // `run` learns that all is done only at its next look at the leases, so the last result marks the end.
    const results = await nats.read("bench", { follow: false }).toArray()
    const millis = phase === "send" ? sending.cost : results.at(-1)!.time - start
    const counted = results.reduce((sum, result) => sum + result.json<{ value: number }>().value, 0)
    return { cost: (millis * 1000) / size, result: counted }
  })

export default workload({
  about: "a partitioned job in one process, that counts readings per sensor and hour",
  size: 200_000,
  measure: selfTimed("µs/event"),
  input: (size) => size,
  contestants: {
    "run, 1 partition": { run: timing("run", 1) },
    "run, 100 partitions": { run: timing("run", 100) },
    "send, 100 partitions": { run: timing("send", 100) },
  },
})
