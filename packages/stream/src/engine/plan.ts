import type { Cursor } from "./cursor.ts"
import type { Run } from "./run.ts"

/** A stream without its methods or its types of error and service: how to open a fresh cursor for each run. */
export interface Plan<out A> {
  open(run: Run): Cursor<A>
}

/** A plan that is made for each run, with that run's clock and services at hand. */
export function perRun<A>(make: (run: Run) => Plan<A>): Plan<A> {
  return { open: (run) => make(run).open(run) }
}

/** The key under which a `Stream` keeps its plan. */
export const PLAN: unique symbol = Symbol("millrace/plan")
