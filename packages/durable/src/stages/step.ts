import type { Stream } from "@millrace/stream"
import type { Cursor, Plan, Run } from "@millrace/stream/internal"
import type { Path } from "../checkpoint/data.ts"

export type Rows = Stream<unknown, unknown, unknown>

/** One link of a job. It holds no state, so any number of runs can share it. */
export type Step = PureStep | StatefulStep

export type PureStep = (rows: Rows) => Rows

export interface StatefulStep<S = unknown> {
  /** All that gives the state its meaning, but for the user's functions. It is saved and compared. */
  readonly definition: { readonly kind: string } & Readonly<Record<string, unknown>>
  open(upstream: Plan<unknown>, saved: S | undefined, run: Run): StatefulCursor<S>
  /** In the user's terms, what lies at `path` in a saved state, and the path that remains from there. */
  locate(saved: S, path: Path): readonly [what: string, rest: Path]
}

/** It must poll upstream only when it has handed out every result, since that is when it may be saved. */
export interface StatefulCursor<S> extends Cursor<unknown> {
  save(): S
}

export function isStateful(step: Step): step is StatefulStep {
  return typeof step !== "function"
}
