import { SeriesStore } from "millrace/timeseries"
import { time } from "../harness/measures.ts"
import { workload } from "../harness/workload.ts"
import { checkTotal, pointAt } from "../timeseries/summary.ts"

const QUERIES = 2000
const WIDTH = 100

// It is filled by the first run, and the second is the one that is timed.
const store = SeriesStore.make()
let stored = 0

async function queryAmong(points: number): Promise<string> {
  for (; stored < points; stored++) store.append({ name: "load", ...pointAt(stored) })
  let found = 0
  for (let i = 0; i < QUERIES; i++) {
    const from = Math.floor(((i * Math.SQRT2) % 1) * (points - WIDTH))
    found += (await store.query({ name: "load", from, to: from + WIDTH }).toArray()).length
  }
  return checkTotal(found, QUERIES * WIDTH)
}

export default workload({
  about: "2,000 queries for 100 points each, all over one series",
  size: 10_000_000,
  measure: time,
  input: (size) => Math.max(size, 100 * WIDTH),
  contestants: {
    "n points": { run: queryAmong },
    "n/100 points": { target: { within: 1.5 }, run: (size) => queryAmong(Math.floor(size / 100)) },
  },
})
