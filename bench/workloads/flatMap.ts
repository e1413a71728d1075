import * as EffectStream from "effect/Stream"
import { Stream } from "millrace"
import * as Rx from "rxjs"
import { add, effect, millrace, rxjs } from "../folds.ts"
import { time } from "../harness/measures.ts"
import { workload } from "../harness/workload.ts"

export default workload({
  about: "flatMap to streams of three elements",
  size: 500_000,
  measure: time,
  input: (size) => size,
  contestants: {
    Millrace: millrace((size) => Stream.range(1, size).flatMap((n) => Stream.make(n, n + 1, n + 2))),
    Effect: effect(
      (size) => EffectStream.flatMap(EffectStream.range(1, size), (n) => EffectStream.make(n, n + 1, n + 2)),
      { lead: 5 },
    ),
    RxJS: rxjs((size) => Rx.range(1, size).pipe(Rx.concatMap((n) => Rx.of(n, n + 1, n + 2))), { lead: 2 }),
    "for loop": {
      run(size) {
        let sum = 0
        for (let n = 1; n <= size; n++) for (const inner of [n, n + 1, n + 2]) sum = add(sum, inner)
        return sum
      },
    },
  },
})
