import type { Stream } from "@millrace/stream"
import type * as Effect from "effect/Effect"
import type * as Scope from "effect/Scope"
import type { CheckpointError, Refuse } from "./errors.ts"

/** An input that can be read again from between any two rows. `P`, its position, is data that a checkpoint can hold. */
export interface Source<out A, out E = never, out R = never, P = unknown> {
  /**
   * The options that give a position its meaning, such as `{ kind: "csv", columns }`. It is saved, and a job whose
   * source has another is refused, so it must stay the same from release to release.
   */
  readonly definition: Readonly<Record<string, unknown>>
  /** The file that is read, if there is one, so that no output writes over it. */
  readonly file?: string

  /**
   * Prepares to read what follows `from`, or everything if that is `undefined`. It must change nothing.
   *
   * A position carries the identity of its input. If this is another input, or rows after `from` are gone, `open` fails
   * with `refuse(why)`. It is called for a finished job too, whose `rows` are then not run.
   */
  open(from: P | undefined, refuse: Refuse): Effect.Effect<OpenSource<A, E, R, P>, E | CheckpointError, R | Scope.Scope>
}

export interface OpenSource<out A, out E, out R, out P> {
  /** Run once. From a given position it must always give the same rows in the same order. It may wait, and never end. */
  readonly rows: Stream<A, E, R>
  /**
   * Just after the last row that `rows` has handed out; before the first, where it was opened. Rows that were only
   * fetched must not count: note the position in a last `map` of `rows`, after any buffer. This is called once for each
   * checkpoint, also while `rows` waits and after it has ended, and what it gives must not be mutated later.
   */
  position(): P
}
