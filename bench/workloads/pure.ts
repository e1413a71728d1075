import * as EffectStream from "effect/Stream"
import { Stream } from "millrace"
import * as Rx from "rxjs"
import { add, effect, millrace, rxjs } from "../folds.ts"
import { time } from "../harness/measures.ts"
import { workload } from "../harness/workload.ts"

const triple = (n: number): number => n * 3
const isEven = (n: number): boolean => n % 2 === 0
const next = (n: number): number => n + 1

export default workload({
  about: "range, map, filter, map, fold",
  size: 10_000_000,
  measure: time,
  input: (size) => size,
  contestants: {
    Millrace: millrace((size) => Stream.range(1, size).map(triple).filter(isEven).map(next)),
    Effect: effect(
      (size) =>
        EffectStream.range(1, size).pipe(EffectStream.map(triple), EffectStream.filter(isEven), EffectStream.map(next)),
      { lead: 10 },
    ),
    RxJS: rxjs((size) => Rx.range(1, size).pipe(Rx.map(triple), Rx.filter(isEven), Rx.map(next)), { lead: 10 }),
    "for loop": {
      run(size) {
        let sum = 0
        for (let n = 1; n <= size; n++) {
          const tripled = triple(n)
          if (isEven(tripled)) sum = add(sum, next(tripled))
        }
        return sum
      },
    },
  },
})
