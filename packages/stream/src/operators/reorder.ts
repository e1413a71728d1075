import { checkOrder, type Order, sortInPlace } from "@millrace/base"
import type { Plan } from "../engine/plan.ts"
import { randomIn } from "../engine/random.ts"
import type { Run } from "../engine/run.ts"
import { flattenIterable } from "./combine.ts"
import { throughMachine } from "./machine.ts"

/** Holds the whole input, and emits nothing if it fails. */
function rearranged<A>(plan: Plan<A>, rearrange: (all: Array<A>, run: Run) => Iterable<A>): Plan<A> {
  return flattenIterable(
    throughMachine<A, Iterable<A>>(plan, (emit, run) => {
      const all: Array<A> = []
      return {
        push: (a) => all.push(a),
        halt: (failed) => failed || emit(rearrange(all, run)),
      }
    }),
  )
}

export function sorted<A>(plan: Plan<A>, order: Order<A>): Plan<A> {
  checkOrder("sorted: order", order)
  return rearranged(plan, (all) => sortInPlace(all, order))
}

export function reversed<A>(plan: Plan<A>): Plan<A> {
  return rearranged(plan, (all) => all.toReversed())
}

export function shuffled<A>(plan: Plan<A>): Plan<A> {
  return rearranged(plan, function* drawn(all, run) {
    const random = randomIn(run.context)
    while (all.length > 0) {
      const at = Math.floor(random.nextDoubleUnsafe() * all.length)
      const a = all[at]!
      all[at] = all.at(-1)!
      all.pop()
      yield a
    }
  })
}
