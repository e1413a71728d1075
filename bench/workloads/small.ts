import * as Effect from "effect/Effect"
import * as EffectStream from "effect/Stream"
import { runPromise, Stream } from "millrace"
import { time } from "../harness/measures.ts"
import { workload } from "../harness/workload.ts"
import { mix } from "../sequences.ts"
import { warmEffect } from "../warm-ups/effect.ts"
import { warmMillrace } from "../warm-ups/millrace.ts"

const serve =
  (handle: (id: number) => Promise<ReadonlyArray<number>>) =>
  async (requests: number): Promise<number> => {
    let sum = 0
    for (let id = 0; id < requests; id++) sum = (await handle(id)).reduce(mix, sum)
    return sum
  }

export default workload({
  about: "a pipeline of three elements, built and run for each request",
  size: 100_000,
  measure: time,
  input: (size) => size,
  contestants: {
    Millrace: {
      warmUp: warmMillrace,
      run: serve((id) =>
        runPromise(
          Stream.make(1, 2, 3)
            .map((n) => n + id)
            .filter((n) => n % 3 > 0)
            .runCollect(),
        ),
      ),
    },
    Effect: {
      target: { lead: 1 },
      warmUp: warmEffect,
      run: serve((id) =>
        EffectStream.make(1, 2, 3).pipe(
          EffectStream.map((n) => n + id),
          EffectStream.filter((n) => n % 3 > 0),
          EffectStream.runCollect,
          Effect.runPromise,
        ),
      ),
    },
  },
})
