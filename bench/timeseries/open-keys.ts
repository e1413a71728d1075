import { runPromise, Stream } from "millrace"
import { Window } from "millrace/timeseries"
import type { Measure, Sample } from "../harness/measures.ts"
import { type Workload, workload } from "../harness/workload.ts"
import { warmMillrace } from "../warm-ups/millrace.ts"
import { checkTotal, pointAt, summarise } from "./summary.ts"

const BUSY_KEYS = 100

/** For a run that times only a part of itself. The second run counts. */
const ownTime: Measure = {
  unit: "ns/event",
  async take(run) {
    await run()
    return (await run()) as Sample
  },
}

/** Opens a window for each of `keys`, and times the `events` that follow, which go to the same hundred keys. */
async function timeEvents(window: Window, keys: number, events: number): Promise<Sample> {
  const marks: Array<number> = []
  const mark = Stream.suspend(() => (marks.push(performance.now()), Stream.empty))
  const opening = Stream.range(0, keys - 1).map((key) => ({ key, point: pointAt(0) }))
  const timed = Stream.range(0, events - 1).map((i) => ({ key: i % BUSY_KEYS, point: pointAt(i) }))
  const counts = opening
    .concat(mark)
    .concat(timed)
    .concat(mark)
    .through(
      Window.aggregate({
        window,
        time: (event) => event.point.time,
        key: (event) => event.key,
        collect: summarise((event) => event.point.value),
      }),
    )
    .map(({ value }) => value.count)
  const result = checkTotal(await runPromise(counts.runSum()), keys + events)
  return { cost: ((marks[1]! - marks[0]!) * 1e6) / events, result }
}

/** With the same keys busy, the processor's caches are no part of the ratio. `window` must outlast the run. */
export const openKeys = (kind: string, window: Window): Workload<number> =>
  workload({
    about: `3n events for 100 keys, while n keys have an open ${kind}`,
    size: 1_000_000,
    measure: ownTime,
    input: (size) => Math.max(size, BUSY_KEYS),
    contestants: {
      "n open keys": { warmUp: warmMillrace, run: (n) => timeEvents(window, n, 3 * n) },
      "100 open keys": { target: { within: 1.5 }, warmUp: warmMillrace, run: (n) => timeEvents(window, 100, 3 * n) },
    },
  })
