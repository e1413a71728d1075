import { runPromise, Stream } from "millrace"
import { Window } from "millrace/timeseries"
import { time } from "../harness/measures.ts"
import { workload } from "../harness/workload.ts"
import { checkTotal, pointAt, summarise } from "../timeseries/summary.ts"
import { warmMillrace } from "../warm-ups/millrace.ts"

const EVERY = 10

const sliding = (overlap: number) => async (events: number) => {
  const counts = Stream.range(0, events - 1)
    .map(pointAt)
    .through(
      Window.aggregate({
        window: Window.sliding(overlap * EVERY, EVERY),
        time: (point) => point.time,
        collect: summarise((point) => point.value),
      }),
    )
    .map(({ value }) => value.count)
  return checkTotal(await runPromise(counts.runSum()), events * overlap)
}

export default workload({
  about: "sliding windows, a new one every ten events",
  size: 2_000_000,
  measure: time,
  input: (size) => size,
  contestants: {
    "overlap of 1,000": { warmUp: warmMillrace, run: sliding(1000) },
    "overlap of 2": { target: { within: 2 }, warmUp: warmMillrace, run: sliding(2) },
  },
})
