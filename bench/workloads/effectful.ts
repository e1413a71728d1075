import * as Effect from "effect/Effect"
import * as EffectStream from "effect/Stream"
import { Stream } from "millrace"
import { effect, millrace } from "../folds.ts"
import { time } from "../harness/measures.ts"
import { workload } from "../harness/workload.ts"

const double = (n: number): Effect.Effect<number> => Effect.sync(() => n * 2)

export default workload({
  about: "mapEffect of Effect.sync, one at a time",
  size: 2_000_000,
  measure: time,
  input: (size) => size,
  contestants: {
    Millrace: millrace((size) => Stream.range(1, size).mapEffect(double)),
    Effect: effect((size) => EffectStream.mapEffect(EffectStream.range(1, size), double), { lead: 2 }),
  },
})
