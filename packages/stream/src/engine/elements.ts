import { type Cursor, END, type Polled, WAIT } from "./cursor.ts"
import type { Run } from "./run.ts"

/** The elements of an array. A compiled fold walks the array itself, so its fields are open. */
export class Elements<A> implements Cursor<A> {
  index = 0

  constructor(
    readonly values: ReadonlyArray<A>,
    readonly run: Run,
  ) {}

  poll(): Polled<A> {
    if (this.index >= this.values.length) return END
    // Optimised code for `values[n]` may convert the user's array to a slower kind that it has seen here before.
    return this.run.mustYield() ? WAIT : this.values.at(this.index++)!
  }

  close(): undefined {}

  isSpent(): boolean {
    return this.index >= this.values.length
  }
}
