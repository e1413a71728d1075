import { runPromise, Stream } from "millrace"
import { Series } from "millrace/timeseries"
import { time } from "../harness/measures.ts"
import { workload } from "../harness/workload.ts"
import { checkTotal, pointAt, summarise } from "../timeseries/summary.ts"
import { warmMillrace } from "../warm-ups/millrace.ts"

const summary = summarise((value: number) => value)

const rolling = (length: number) => async (points: number) => {
  const counts = Stream.range(0, points - 1)
    .map(pointAt)
    .through(Series.rolling(length, summary))
    .map(({ value }) => value.count)
  const filling = Math.min(length, points)
  return checkTotal(await runPromise(counts.runSum()), (filling * (filling + 1)) / 2 + (points - filling) * length)
}

export default workload({
  about: "a rolling count, mean, least and greatest at every point",
  size: 500_000,
  measure: time,
  input: (size) => size,
  contestants: {
    "over 1,000 points": { warmUp: warmMillrace, run: rolling(1000) },
    "over 10 points": { target: { within: 2 }, warmUp: warmMillrace, run: rolling(10) },
  },
})
