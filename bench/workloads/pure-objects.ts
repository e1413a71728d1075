import * as EffectStream from "effect/Stream"
import { Stream } from "millrace"
import * as Rx from "rxjs"
import { add, effect, millrace, rxjs } from "../folds.ts"
import { time } from "../harness/measures.ts"
import { workload } from "../harness/workload.ts"

interface Order {
  readonly id: number
  readonly quantity: number
  readonly cents: number
}

const order = (id: number): Order => ({ id, quantity: id % 7, cents: id % 1000 })
const isBulk = ({ quantity }: Order): boolean => quantity > 2
const total = ({ quantity, cents }: Order): number => quantity * cents

export default workload({
  about: "range, map to objects, filter, map, fold",
  size: 10_000_000,
  measure: time,
  input: (size) => size,
  contestants: {
    Millrace: millrace((size) => Stream.range(1, size).map(order).filter(isBulk).map(total)),
    Effect: effect((size) =>
      EffectStream.range(1, size).pipe(EffectStream.map(order), EffectStream.filter(isBulk), EffectStream.map(total)),
    ),
    RxJS: rxjs((size) => Rx.range(1, size).pipe(Rx.map(order), Rx.filter(isBulk), Rx.map(total))),
    "for loop": {
      run(size) {
        let sum = 0
        for (let id = 1; id <= size; id++) {
          const placed = order(id)
          if (isBulk(placed)) sum = add(sum, total(placed))
        }
        return sum
      },
    },
  },
})
