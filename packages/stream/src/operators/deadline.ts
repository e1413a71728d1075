import { Branch } from "../engine/branch.ts"
import { closeAll, closeLater, type Cursor, type Outcome, type Polled, type Release, WAIT } from "../engine/cursor.ts"
import type { Plan } from "../engine/plan.ts"
import type { Run } from "../engine/run.ts"
import { Timer } from "../engine/timer.ts"

/** Stands among the elements where a deadline came. */
export const TICK: unique symbol = Symbol("TICK")

/**
 * The base of operators that act on silence. `build` gets a timer, and the upstream with a `TICK` wherever that timer
 * falls due; it must open that plan exactly once. A wait upstream goes on undisturbed across a tick.
 */
export function withDeadline<A, B>(
  plan: Plan<A>,
  build: (ticking: Plan<A | typeof TICK>, timer: Timer) => Plan<B>,
): Plan<B> {
  return {
    open(run) {
      const timer = new Timer(run)
      return build({ open: () => new Ticking(new Branch(plan, run), timer, run) }, timer).open(run)
    },
  }
}

class Ticking<A> implements Cursor<A | typeof TICK> {
  constructor(
    private readonly upstream: Branch<A>,
    private readonly timer: Timer,
    private readonly run: Run,
  ) {}

  poll(): Polled<A | typeof TICK> {
    const a = this.timer.isDue ? WAIT : this.upstream.poll()
    if (a !== WAIT) return a
    if (!this.timer.isDue) return this.run.park()
    this.timer.clear()
    return TICK
  }

  close(outcome: Outcome): Release {
    return closeLater(() => closeAll([this.upstream, this.timer], outcome))
  }
}
