import * as Cause from "effect/Cause"

/** Carries a `Cause` out of `poll`. Anything else that is thrown there is a defect. */
export class Failure {
  constructor(readonly cause: Cause.Cause<unknown>) {}
}

/** What a cursor throws to fail with a typed error. */
export function failure(error: unknown): Failure {
  return new Failure(Cause.fail(error))
}

/** The cause of whatever came out of `poll`. */
export function causeOf(thrown: unknown): Cause.Cause<unknown> {
  return thrown instanceof Failure ? thrown.cause : Cause.die(thrown)
}

/** Catches what came out of `poll`, to throw it again later. */
export function hold(thrown: unknown): Failure {
  return new Failure(causeOf(thrown))
}
