import * as Cause from "effect/Cause"
import * as Effect from "effect/Effect"
import * as Exit from "effect/Exit"
import { checkEffect, checkSignal } from "./check.ts"
import { checkOptions } from "./options.ts"

/**
 * The value that a promise should reject with: the first error, as it was raised. A promise has room for only one, so
 * any other, such as that of a release which failed afterwards, is written to the console rather than lost.
 */
export function rejectionOf(cause: Cause.Cause<unknown>, signal?: AbortSignal): unknown {
  const errors = cause.reasons.flatMap((reason) =>
    Cause.isInterruptReason(reason) ? [] : [Cause.isFailReason(reason) ? reason.error : reason.defect],
  )
  if (errors.length === 0) return signal?.aborted ? signal.reason : Cause.squash(cause)
  for (const later of errors.slice(1)) console.error("A further error followed the one that was thrown:", later)
  return errors[0]
}

/**
 * Runs an Effect and gives its result as a promise, which rejects with the original error. Aborting `signal`
 * interrupts the Effect; the promise then rejects with the signal's reason, once cleanup has finished.
 *
 * @example
 * await runPromise(Stream.range(1, 4).runSum()) // => 10
 */
export function runPromise<A, E>(
  effect: Effect.Effect<A, E>,
  options?: { readonly signal?: AbortSignal | undefined },
): Promise<A> {
  checkEffect("runPromise: effect", effect)
  const signal = options && checkOptions("options", options, ["signal"]).signal
  if (signal !== undefined && checkSignal("signal", signal).aborted) return Promise.reject(signal.reason)
  return new Promise((resolve, reject) => {
    Effect.runFork(effect, { signal }).addObserver((exit) =>
      Exit.isSuccess(exit) ? resolve(exit.value) : reject(rejectionOf(exit.cause, signal)),
    )
  })
}
