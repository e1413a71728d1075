import * as Effect from "effect/Effect"
import { type Cursor, END, type Polled, type Release, WAIT } from "../engine/cursor.ts"
import type { Plan } from "../engine/plan.ts"
import type { Run } from "../engine/run.ts"
import { oneShotGuard } from "./one-shot.ts"
import { Values } from "./values.ts"

export function fromIterable<A>(iterable: Iterable<A>): Plan<A> {
  if (Array.isArray(iterable)) return new Values<A>(iterable)
  const claim = oneShotGuard()
  const start = (): Iterator<A> => {
    const iterator = iterable[Symbol.iterator]()
    if ((iterator as unknown) === iterable) claim()
    return iterator
  }
  return { open: (run) => new Iterating(start, run) }
}

class Iterating<A> implements Cursor<A> {
  private iterator: Iterator<A> | undefined = undefined
  private open = false

  constructor(
    private readonly start: () => Iterator<A>,
    private readonly run: Run,
  ) {}

  poll(): Polled<A> {
    if (this.run.mustYield()) return WAIT
    // As in `for…of`, an iterator that has ended or thrown is not told to return.
    this.open = false
    const step = (this.iterator ??= this.start()).next()
    if (step.done) return END
    this.open = true
    return step.value
  }

  close(): Release {
    if (!this.open || this.iterator!.return === undefined) return undefined
    return Effect.sync(() => {
      if (!this.open) return
      this.open = false
      this.iterator!.return!()
    })
  }
}
