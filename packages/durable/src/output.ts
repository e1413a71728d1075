import type * as Effect from "effect/Effect"
import type * as Scope from "effect/Scope"
import type { CheckpointError, Refuse } from "./errors.ts"

/** Where a job's rows and its checkpoints go, as one. `S`, its state, is data that it keeps in the checkpoint. */
export interface Output<in A, out E = never, out R = never, S = unknown> {
  /** As a source's `definition`: the options that must not change between runs. */
  readonly definition: Readonly<Record<string, unknown>>
  /** The file that is written, if there is one. */
  readonly file?: string

  /**
   * Takes the job's lock, and then loads its last checkpoint. It must alter neither rows nor checkpoint, since the job
   * may yet be refused. Closing the scope discards what was not committed, and releases the lock.
   *
   * While another process has the lock, it fails with a `CheckpointError` whose reason is `"locked"`. A dead process's
   * lock must not count. Where a lock can be lost, as a lease can, its former holder's `commit` must fail.
   */
  open(job: string): Effect.Effect<OpenOutput<A, E, R, S>, E | CheckpointError, R | Scope.Scope>
}

export interface OpenOutput<in A, out E, out R, S> {
  /** The bytes of the last commit, or `undefined` if there has been none. */
  readonly checkpoint: Uint8Array | undefined
  /** Where they are kept. It completes "To start over, remove …". */
  readonly place: string

  /**
   * Called once, when the checkpoint and the source have been accepted, with the state of the last commit. Here an
   * output checks that its rows are still there (or fails with `refuse(why)`), undoes what a killed run wrote after that
   * commit, and delivers what the commit left pending. If the job is `finished`, the writer is not used.
   */
  resume(
    last: { readonly state: S; readonly finished: boolean } | undefined,
    refuse: Refuse,
  ): Effect.Effect<Writer<A, E, R, S>, E | CheckpointError, R | Scope.Scope>
}

/** Calls never overlap, and there is none after a failure. Either effect may be interrupted. */
export interface Writer<in A, out E, out R, out S> {
  /**
   * Takes a row, which it must encode or copy now: the job may mutate it later. The usual answer is `undefined`. An
   * effect, such as one that sends a full buffer, is run before the job goes on. `"commit"` asks for a commit as soon
   * as the results of the present input row have all been written.
   */
  write(row: A): Effect.Effect<void, E, R> | "commit" | undefined

  /**
   * Makes the rows written since the last commit and the bytes from `seal` durable, both or neither, as the next `open`
   * and `resume` will see it. The job stands still meanwhile, so `seal` may be run at any point. If it fails, so must
   * the commit. `finished` marks the last one. While the source gives no rows, there are no further commits.
   */
  commit(seal: Seal<S>, finished: boolean): Effect.Effect<void, E | CheckpointError, R>
}

/** The bytes of the job's checkpoint, with this state of the output in them. */
export type Seal<in S> = (state: S) => Effect.Effect<Uint8Array, CheckpointError>

export const OUTPUT: unique symbol = Symbol("millrace/durable/output")

/** Where a durable job writes rows of type `A`, together with its checkpoints. What is inside is not public. */
export interface DurableOutput<in A, out E = never, out R = never> {
  readonly [OUTPUT]: Output<A, E, R>
}

/** The public face of an output. */
export function outputOf<A, E, R, S>(output: Output<A, E, R, S>): DurableOutput<A, E, R> {
  return { [OUTPUT]: output }
}
