import { checkEffect, checkFunction, checkObject, releaseThen, warnIfAwaited } from "@millrace/base"
import * as Effect from "effect/Effect"
import * as Exit from "effect/Exit"

/** The three steps of a transaction, none of which can be interrupted. */
export interface TransactionSteps<Tx, BeginError, CommitError, R1, R2, R3> {
  readonly begin: Effect.Effect<Tx, BeginError, R1>
  readonly commit: (tx: Tx) => Effect.Effect<unknown, CommitError, R2>
  readonly rollback: (tx: Tx) => Effect.Effect<unknown, unknown, R3>
}

/**
 * Runs `body` in a transaction: commits if it succeeds, and rolls back on a failure, a defect or an interruption.
 * Exactly one of the two is called. A failed commit is a typed error; a failed rollback is a defect, reported together
 * with the body's failure.
 *
 * @example
 * const log: Array<string> = []
 * const note = (step: string) => Effect.sync(() => log.push(step))
 * const steps = { begin: note("begin"), commit: () => note("commit"), rollback: () => note("rollback") }
 * await runPromise(Effect.ignore(transaction(steps, () => Effect.fail("no funds"))))
 * log // => ["begin", "rollback"]
 */
export function transaction<Tx, A, E, BeginError, CommitError, R, R1, R2, R3>(
  steps: TransactionSteps<Tx, BeginError, CommitError, R1, R2, R3>,
  body: (tx: Tx) => Effect.Effect<A, E, R>,
): Effect.Effect<A, E | BeginError | CommitError, R | R1 | R2 | R3> {
  checkEffect("transaction: begin", checkObject("transaction: steps", steps).begin)
  checkFunction("transaction: commit", steps.commit)
  checkFunction("transaction: rollback", steps.rollback)
  checkFunction("transaction: body", body)
  const transacted = Effect.uninterruptibleMask((restore) =>
    Effect.gen(function* () {
      const tx = yield* steps.begin
      const exit = yield* Effect.exit(restore(Effect.suspend(() => body(tx))))
      if (Exit.isFailure(exit)) return yield* releaseThen(Effect.orDie(Effect.suspend(() => steps.rollback(tx))), exit)
      yield* steps.commit(tx)
      return exit.value
    }),
  )
  return warnIfAwaited(transacted)
}
