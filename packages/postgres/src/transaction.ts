import * as Effect from "effect/Effect"
import type { Connection } from "./connection.ts"
import { type PostgresError, refusedTo } from "./errors.ts"

export function begin(connection: Connection): Effect.Effect<void, PostgresError> {
  return Effect.asVoid(connection.run({ text: "begin", doing: "begin a transaction" }))
}

/** The server answers the commit of an aborted transaction with "ROLLBACK", and no error. */
export function commit(connection: Connection): Effect.Effect<void, PostgresError> {
  const doing = "commit"
  const why = "a statement in the transaction failed or was interrupted, so all of it was rolled back."
  return connection.runToEnd({ text: "commit", doing }).pipe(
    Effect.flatMap(({ command }) => (command === "COMMIT" ? Effect.void : Effect.fail(refusedTo(doing, why)))),
    Effect.uninterruptible,
  )
}

/** Commits if `body` succeeds. Otherwise the transaction stays open, and releasing the connection rolls it back. */
export function committing<A, E, R>(
  connection: Connection,
  body: Effect.Effect<A, E, R>,
): Effect.Effect<A, E | PostgresError, R> {
  return begin(connection).pipe(Effect.andThen(body), Effect.tap(commit(connection)))
}
