import * as EffectStream from "effect/Stream"
import { Stream } from "millrace"
import * as Rx from "rxjs"
import { add, effect, millrace, rxjs } from "../folds.ts"
import { time } from "../harness/measures.ts"
import { workload } from "../harness/workload.ts"

const notThird = (n: number): boolean => n % 3 !== 0
const scatter = (n: number): number => Math.imul(n, 2_654_435_761) >> 8
const isPositive = (n: number): boolean => n > 0
const notFifth = (n: number): boolean => n % 5 !== 0

export default workload({
  about: "range, filter, map, filter, filter, map, map, take, fold",
  size: 10_000_000,
  measure: time,
  input: (size) => size,
  contestants: {
    Millrace: millrace((size) =>
      Stream.range(1, size)
        .filter(notThird)
        .map(scatter)
        .filter(isPositive)
        .filter(notFifth)
        .map(Math.sqrt)
        .map(Math.round)
        .take(size >> 2),
    ),
    Effect: effect((size) =>
      EffectStream.range(1, size).pipe(
        EffectStream.filter(notThird),
        EffectStream.map(scatter),
        EffectStream.filter(isPositive),
        EffectStream.filter(notFifth),
        EffectStream.map(Math.sqrt),
        EffectStream.map(Math.round),
        EffectStream.take(size >> 2),
      ),
    ),
    RxJS: rxjs((size) =>
      Rx.range(1, size).pipe(
        Rx.filter(notThird),
        Rx.map(scatter),
        Rx.filter(isPositive),
        Rx.filter(notFifth),
        Rx.map(Math.sqrt),
        Rx.map(Math.round),
        Rx.take(size >> 2),
      ),
    ),
    "for loop": {
      run(size) {
        let sum = 0
        for (let n = 1, wanted = size >> 2; n <= size && wanted > 0; n++) {
          if (!notThird(n)) continue
          const scattered = scatter(n)
          if (!isPositive(scattered) || !notFifth(scattered)) continue
          sum = add(sum, Math.round(Math.sqrt(scattered)))
          wanted--
        }
        return sum
      },
    },
  },
})
