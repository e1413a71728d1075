import type { Fold } from "./fold.ts"

export interface Part {
  readonly state: unknown
}

const UNKNOWN = Symbol("unknown")

/**
 * A queue of collector states that gives the merge of them all, oldest first, for a few merges per part however many
 * it holds. Nothing is ever subtracted, so a part that has left leaves no trace in the result.
 *
 * It is two stacks. Parts join `newer`, which keeps one running total, and leave from `older`, which is refilled from
 * `newer` when it runs out and needs a total for each of its depths. The parts' own states are never changed.
 */
export class FoldQueue<P extends Part> {
  /** The oldest part is last. */
  private older: Array<P> = []
  private newer: Array<P> = []
  /** At `i`, the merge of `older[i]` down to `older[0]`, or `UNKNOWN`. */
  private olderTotals: Array<unknown> = []
  private newerTotal: unknown

  constructor(private readonly fold: Fold<never, unknown>) {
    this.newerTotal = fold.initial()
  }

  /** A queue that merges in the very same grouping, and so rounds the same, as the one that gave these. */
  static restore<P extends Part>(fold: Fold<never, unknown>, parts: ReadonlyArray<P>, split: number): FoldQueue<P> {
    const queue = new FoldQueue<P>(fold)
    queue.setOlder(parts.slice(0, split))
    for (const part of parts.slice(split)) queue.push(part)
    return queue
  }

  /** How many of the parts are on the older stack. */
  get split(): number {
    return this.older.length
  }

  get oldest(): P | undefined {
    return this.older.at(-1) ?? this.newer[0]
  }

  /** Oldest first. */
  parts(): Array<P> {
    return [...this.older.toReversed(), ...this.newer]
  }

  push(part: P): void {
    this.newer.push(part)
    this.newerTotal = this.fold.merge!(this.newerTotal, part.state)
  }

  /** Removes the oldest part, of which there must be one. */
  shift(): void {
    if (this.older.length === 0) {
      this.setOlder(this.newer)
      this.newer = []
      this.newerTotal = this.fold.initial()
    }
    this.older.pop()
    this.olderTotals.pop()
  }

  /** The merged state, which the caller may read but not change. */
  total(): unknown {
    if (this.older.length === 0) return this.newerTotal
    const older = this.olderTotal()
    return this.newer.length === 0 ? older : this.join(older, this.newerTotal)
  }

  private setOlder(parts: Array<P>): void {
    this.older = parts.toReversed()
    this.olderTotals = parts.map(() => UNKNOWN)
  }

  /**
   * A state may grow with its input, as that of `toArray` does, and then a total at every depth would take the square
   * of the window's size. So far below the top only those at square depths are kept, and the rest are worked out a
   * second time when the top comes near.
   */
  private olderTotal(): unknown {
    const { older, olderTotals: totals } = this
    const top = older.length - 1
    let known = top
    while (known >= 0 && totals[known] === UNKNOWN) known--
    if (known < 0) totals[(known = 0)] = older[0]!.state
    const near = Math.floor(Math.sqrt(top)) ** 2
    let total = totals[known]
    for (let depth = known + 1; depth <= top; depth++) {
      total = this.join(older[depth]!.state, total)
      if (depth >= near || Number.isInteger(Math.sqrt(depth))) totals[depth] = total
    }
    return total
  }

  private join(left: unknown, right: unknown): unknown {
    const { fold } = this
    return fold.merge!(fold.merge!(fold.initial(), left), right)
  }
}
