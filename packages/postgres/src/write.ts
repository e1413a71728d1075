import type { Stream } from "@millrace/stream"
import * as Effect from "effect/Effect"
import * as Latch from "effect/Latch"
import { clamp } from "effect/Number"
import { Batch } from "./batch.ts"
import type { Connection } from "./connection.ts"
import { copyOf } from "./copy.ts"
import type { PostgresError } from "./errors.ts"
import { insertsOf } from "./insert.ts"
import type { Statement } from "./statement.ts"
import { describeTable, type Table } from "./table.ts"
import { BATCH_SIZE, type Target } from "./target.ts"

/** Where batches are sent. */
export interface Destination {
  run<A>(f: (connection: Connection) => Effect.Effect<A, PostgresError>): Effect.Effect<A, PostgresError>
  /** All or none. */
  runTogether(statements: ReadonlyArray<Statement>): Effect.Effect<unknown, PostgresError>
}

/** A write may outlive a migration, so it reads the table's description again when that is this old, in real time. */
const DESCRIPTION_MS = 1000

// To set up a `COPY` costs the server as much as 500 narrow rows. So with no `batchSize`, a write that has passed
// `LONG_WRITE` rows goes on in batches of about `COPY_BYTES`, if that is more than `BATCH_SIZE` rows.
const LONG_WRITE = 10_000
const COPY_BYTES = 500_000
const ROW_WEIGHTS = { minimum: COPY_BYTES / (10 * BATCH_SIZE), maximum: COPY_BYTES / BATCH_SIZE }

export function statementsOf(batch: Batch): Array<Statement> {
  if (batch.size === 0) return []
  const copy = copyOf(batch)
  return copy ? [copy] : insertsOf(batch)
}

/**
 * Sends batches one after another. While the server works on a large one, the next is gathered and encoded. For a small
 * one that would gain nothing.
 */
export function writeAll<E, R>(
  rows: Stream<unknown, E, R>,
  { size, within }: { readonly size: number | undefined; readonly within: number },
  target: Target,
  destination: Destination,
): Effect.Effect<void, E | PostgresError, R> {
  return Effect.suspend(() => {
    const sender = new Sender(target, destination)
    const send = (batch: ReadonlyArray<unknown>): Effect.Effect<void, PostgresError> => sender.send(batch)
    const limit = size === undefined ? { weight: () => sender.rowWeight, maxWeight: COPY_BYTES } : { size }
    const batches = rows.batch({ ...limit, within })
    if (size !== undefined && size < BATCH_SIZE) return batches.runForEach(send)
    return batches.mapEffect(send, { concurrency: 2 }).runDrain()
  })
}

/** One batch's progress, for its neighbours to wait on. */
interface Progress {
  readonly sent: Latch.Latch
  readonly stored: Latch.Latch
}

class Sender {
  /** How much of `COPY_BYTES` the next row counts for. */
  rowWeight = ROW_WEIGHTS.maximum
  private known: { readonly table: Table; readonly until: number } | undefined
  private latest: Progress | undefined
  private count = 0

  constructor(
    private readonly target: Target,
    private readonly destination: Destination,
  ) {}

  /** If the batch before this one fails, this one waits until it is interrupted, and is never sent. */
  send(rows: ReadonlyArray<unknown>): Effect.Effect<void, PostgresError> {
    const { count, known, latest: previous } = this
    const progress = (this.latest = { sent: Latch.makeUnsafe(), stored: Latch.makeUnsafe() })
    this.count += rows.length
    const early = known && performance.now() < known.until ? this.prepare(rows, count, known.table) : undefined
    // Only a fresh description may refuse a row.
    const prepared = Array.isArray(early)
      ? Effect.succeed(early)
      : Effect.flatMap(this.describe(), (table) => {
          const late = this.prepare(rows, count, table)
          return Array.isArray(late) ? Effect.succeed(late) : Effect.fail(late)
        })
    const onSent = (): void => void progress.sent.openUnsafe()
    return (previous?.stored.await ?? Effect.void).pipe(
      Effect.andThen(prepared),
      Effect.flatMap(([first, ...rest]) => this.destination.runTogether([{ ...first!, onSent }, ...rest])),
      Effect.andThen(progress.stored.open),
      // To end is to let in another batch, whose encoding must not hold up the one that is ready.
      Effect.flatMap(() => this.latest!.sent.await),
      Effect.ensuring(progress.sent.open),
    )
  }

  private describe(): Effect.Effect<Table, PostgresError> {
    const { name, doing } = this.target
    return Effect.map(
      this.destination.run((connection) => describeTable(connection, name, doing)),
      (table) => (this.known = { table, until: performance.now() + DESCRIPTION_MS }).table,
    )
  }

  private prepare(rows: ReadonlyArray<unknown>, before: number, table: Table): Array<Statement> | PostgresError {
    const batch = new Batch(this.target, table, before)
    for (const row of rows) {
      const refusal = batch.add(row)
      if (refusal) return refusal
    }
    const statements = statementsOf(batch)
    const bytes = statements[0]?.data?.reduce((sum, chunk) => sum + chunk.length, 0) ?? Infinity
    if (before + rows.length >= LONG_WRITE) this.rowWeight = clamp(Math.ceil(bytes / rows.length), ROW_WEIGHTS)
    return statements
  }
}
