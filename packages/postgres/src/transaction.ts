import * as Effect from "effect/Effect"
import type { Connection } from "./connection.ts"
import { type PostgresError, refusedTo } from "./errors.ts"

/** Commits if `body` succeeds. Otherwise the transaction stays open, and releasing the connection rolls it back. */
export function committing<A, E, R>(
  connection: Connection,
  body: Effect.Effect<A, E, R>,
): Effect.Effect<A, E | PostgresError, R> {
  const doing = "commit"
  // The server answers the commit of an aborted transaction with "ROLLBACK", and no error.
  const commit = Effect.filterOrFail(
    connection.runToEnd({ text: "commit", doing }),
    ({ command }) => command === "COMMIT",
    () => refusedTo(doing, "a statement in the transaction failed or was interrupted, so all of it was rolled back."),
  )
  return connection
    .run({ text: "begin", doing: "begin a transaction" })
    .pipe(Effect.andThen(body), Effect.tap(Effect.uninterruptible(commit)))
}
