import { existsSync } from "node:fs"
import { setImmediate } from "node:timers/promises"
import { setFlagsFromString } from "node:v8"
import { runInNewContext } from "node:vm"
import { Csv } from "millrace/io"
import { type Point, SeriesStore } from "millrace/timeseries"
import type { Measure, Sample } from "../harness/measures.ts"
import { workload } from "../harness/workload.ts"

// The reference data lies beside the project. Where it is absent, a series of the same length and kind stands in.
const taxi = new URL("../../shared/data/series/nyc_taxi.csv", import.meta.resolve("millrace"))

async function readPoints(): Promise<Array<Point>> {
  if (!existsSync(taxi)) {
    return Array.from({ length: 10_320 }, (_, i) => ({ time: i * 1_800_000, value: (i * i * 7919) % 30_011 }))
  }
  return Csv.read(taxi, { columns: { timestamp: "time", value: "number" } })
    .map(({ timestamp, value }) => ({ time: timestamp, value }))
    .toArray()
}

async function bytesInUse(): Promise<number> {
  setFlagsFromString("--expose-gc")
  // Array buffers are freed some time after the collection that finds them dead.
  for (let pass = 0; pass < 3; pass++) await setImmediate(runInNewContext("gc")())
  const { heapUsed, arrayBuffers } = process.memoryUsage()
  return heapUsed + arrayBuffers
}

/** What the process really holds, and not what the store says of itself. Many copies drown the noise. */
const retained: Measure = { unit: "bytes/point", take: (run) => run() as Promise<Sample> }

const holding =
  <Held>(hold: (points: Array<Point>) => Held, values: (held: Held) => Promise<Array<number>> | Array<number>) =>
  async (copies: number): Promise<Sample> => {
    const points = await readPoints()
    hold(points)
    const before = await bytesInUse()
    const held = Array.from({ length: copies }, () => hold(points))
    const cost = ((await bytesInUse()) - before) / (copies * points.length)
    return { cost, result: await values(held.at(-1)!) }
  }

export default workload({
  about: `memory for n copies of ${existsSync(taxi) ? "nyc_taxi.csv" : "a made-up series (nyc_taxi.csv is absent)"}`,
  size: 500,
  measure: retained,
  input: (size) => Math.max(size, 20),
  contestants: {
    SeriesStore: {
      run: holding(
        (points) => {
          const store = SeriesStore.make()
          for (const { time, value } of points) store.append({ name: "rides", time, value })
          return store
        },
        async (store) => (await store.query({ name: "rides" }).toArray()).flatMap(({ time, value }) => [time, value]),
      ),
    },
    "a Float64Array": {
      target: { lead: 4 },
      run: holding(
        (points) => Float64Array.from(points.flatMap(({ time, value }) => [time, value])),
        (all) => [...all],
      ),
    },
  },
})
