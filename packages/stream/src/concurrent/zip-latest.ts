import { Branch } from "../engine/branch.ts"
import {
  closeAll,
  closeLater,
  type Cursor,
  END,
  type Outcome,
  type Polled,
  type Release,
  WAIT,
} from "../engine/cursor.ts"
import type { Plan } from "../engine/plan.ts"
import type { Run } from "../engine/run.ts"

export function zipLatest<L, R>(left: Plan<L>, right: Plan<R>): Plan<[L, R]> {
  return { open: (run) => new ZipLatest(left, right, run) as Cursor<[L, R]> }
}

interface Side {
  readonly branch: Branch<unknown>
  /** `WAIT` until the first element. */
  latest: unknown
  ended: boolean
}

class ZipLatest implements Cursor<[unknown, unknown]> {
  private readonly sides: readonly [Side, Side]
  private turn: readonly [Side, Side]

  constructor(
    left: Plan<unknown>,
    right: Plan<unknown>,
    private readonly run: Run,
  ) {
    const side = (plan: Plan<unknown>): Side => ({ branch: new Branch(plan, run), latest: WAIT, ended: false })
    this.turn = this.sides = [side(left), side(right)]
  }

  poll(): Polled<[unknown, unknown]> {
    const [left, right] = this.sides
    const paired = left.latest !== WAIT && right.latest !== WAIT
    for (const side of this.turn) {
      // Until there is a pair, a side's first element waits for the other's.
      if (side.ended || (!paired && side.latest !== WAIT)) continue
      const a = side.branch.poll()
      if (a === WAIT) continue
      if (a === END && !paired) return END
      if (a === END) side.ended = true
      else side.latest = a
      if (a !== END && left.latest !== WAIT && right.latest !== WAIT) {
        this.turn = side === left ? [right, left] : this.sides
        return [left.latest, right.latest]
      }
    }
    return left.ended && right.ended ? END : this.run.park()
  }

  close(outcome: Outcome): Release {
    return closeLater(() =>
      closeAll(
        this.sides.map(({ branch }) => branch),
        outcome,
      ),
    )
  }
}
