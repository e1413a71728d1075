import { checkCount, checkDuration, checkOneOf, checkOptions, warnIfAwaited } from "@millrace/base"
import { Stream, type StreamLike } from "@millrace/stream"
import { planOf, streamOf } from "@millrace/stream/internal"
import * as Effect from "effect/Effect"
import type { Connection } from "./connection.ts"
import type { Borrow } from "./connections.ts"
import { Decoder } from "./decode.ts"
import type { PostgresError } from "./errors.ts"
import { cursorRows, type Reading } from "./rows.ts"
import type { PostgresSession } from "./session.ts"
import { checkStatement, type Statement } from "./statement.ts"
import { BATCH_SIZE, checkTarget, type TableName, type WriteOptions } from "./target.ts"
import { committing } from "./transaction.ts"
import { type Destination, writeAll } from "./write.ts"

/** Where statements run: on a connection borrowed for each, or on the one of a transaction. */
interface Venue extends Destination {
  rows<Row>(query: Statement, reading: Reading): Stream<Row, PostgresError>
}

export function pooledSession(borrow: Borrow): PostgresSession {
  const begin = { text: "begin read only", doing: "begin a query" }
  return sessionAt({
    run: (f) => borrow.use(f),
    runTogether: (statements) =>
      borrow.use((connection) => {
        if (statements.length > 1) return committing(connection, connection.runAll(statements))
        return connection.runAll(statements.map(alone))
      }),
    rows: (query, reading) =>
      Stream.unwrap(
        Effect.flatMap(borrow, (connection) =>
          Effect.as(connection.run(begin), cursorRows(connection, query, reading, "leave")),
        ),
      ),
  })
}

/**
 * A `COPY` can fail while its data is still on the way. An open transaction then keeps a pooler such as PgBouncer from
 * lending the server's connection to another client in the middle of a message. The release rolls it back.
 */
function alone(statement: Statement): Statement {
  return statement.data ? { ...statement, text: `begin; ${statement.text}; commit` } : statement
}

export function transactionSession(connection: Connection): PostgresSession {
  return sessionAt({
    run: (f) => f(connection),
    runTogether: (statements) => connection.runAll(statements),
    rows: (query, reading) => cursorRows(connection, query, reading, "close"),
  })
}

function sessionAt(venue: Venue): PostgresSession {
  return {
    execute<Row>(sql: string, parameters: ReadonlyArray<unknown> = []) {
      const statement = checkStatement("execute", sql, parameters)
      const executed = Effect.flatMap(
        venue.run((connection) => connection.run(statement)),
        (result) =>
          Effect.map(new Decoder(statement.doing, "quiet").rowsOf<Row>(result), (rows) => ({
            rows,
            count: result.rowCount ?? 0,
          })),
      )
      return warnIfAwaited(executed)
    },

    query(sql, parameters = [], options = {}) {
      const { batchSize = BATCH_SIZE, exact = false } = checkOptions("query: options", options, ["batchSize", "exact"])
      return venue.rows(checkStatement("query", sql, parameters), {
        size: checkCount("query: batchSize", batchSize, 1),
        exact: checkOneOf("query: exact", exact, [true, false]),
      })
    },

    write<Row, E, R>(stream: StreamLike<Row, E, R>, table: TableName, options: WriteOptions<Row> = {}) {
      const rows = streamOf<Row, E, R>(planOf("write: stream", stream))
      const target = checkTarget("write", table, options, ["batchSize", "within"])
      const size = options.batchSize == null ? undefined : checkCount("write: batchSize", options.batchSize, 1)
      const within = checkDuration("write: within", options.within ?? "1 second", { positive: true })
      return warnIfAwaited(writeAll(rows, { size, within }, target, venue))
    },
  }
}
