import { type Cursor, END, type Polled, WAIT } from "./cursor.ts"
import type { Run } from "./run.ts"

/** The numbers from `next` to `max`. A compiled fold does this counting itself, so its fields are open. */
export class Range implements Cursor<number> {
  constructor(
    public next: number,
    readonly max: number,
    readonly run: Run,
  ) {}

  poll(): Polled<number> {
    if (this.next > this.max) return END
    return this.run.mustYield() ? WAIT : this.next++
  }

  close(): undefined {}

  isSpent(): boolean {
    return this.next > this.max
  }
}
