import { runPromise, Stream } from "millrace"
import { Window } from "millrace/timeseries"
import { time } from "../harness/measures.ts"
import { workload } from "../harness/workload.ts"
import { checkTotal, pointAt, summarise } from "../timeseries/summary.ts"
import { warmMillrace } from "../warm-ups/millrace.ts"

const EVENTS_PER_WINDOW = 4

async function withMillrace(keys: number, events: number): Promise<string> {
  const counts = Stream.range(0, events - 1)
    .map(pointAt)
    .through(
      Window.aggregate({
        window: Window.tumbling(keys * EVENTS_PER_WINDOW),
        time: (point) => point.time,
        key: (point) => point.time % keys,
        collect: summarise((point) => point.value),
      }),
    )
    .map(({ value }) => value.count)
  return checkTotal(await runPromise(counts.runSum()), events)
}

function withMap(keys: number, events: number): string {
  let counted = 0
  for (let start = 0; start < events; start += keys * EVENTS_PER_WINDOW) {
    const open = new Map<number, { count: number; sum: number; min: number; max: number }>()
    for (let i = start; i < Math.min(events, start + keys * EVENTS_PER_WINDOW); i++) {
      const { value } = pointAt(i)
      let state = open.get(i % keys)
      if (state === undefined) open.set(i % keys, (state = { count: 0, sum: 0, min: value, max: value }))
      state.count++
      state.sum += value
      state.min = Math.min(state.min, value)
      state.max = Math.max(state.max, value)
    }
    for (const { count } of open.values()) counted += count
  }
  return checkTotal(counted, events)
}

// Here a million keys fit in no cache and outlive the young heap. The loop shows what that costs any program.
export default workload({
  about: "4n events for every key in turn, four to a window, with opening and closing",
  size: 1_000_000,
  measure: time,
  input: (size) => size,
  contestants: {
    "100 keys": { warmUp: warmMillrace, run: (n) => withMillrace(100, n * EVENTS_PER_WINDOW) },
    "n keys": { warmUp: warmMillrace, run: (n) => withMillrace(n, n * EVENTS_PER_WINDOW) },
    "a loop over a Map, 100 keys": { run: (n) => withMap(100, n * EVENTS_PER_WINDOW) },
    "a loop over a Map, n keys": { run: (n) => withMap(n, n * EVENTS_PER_WINDOW) },
  },
})
