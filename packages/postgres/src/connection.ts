import * as Effect from "effect/Effect"
import type { PoolClient, QueryConfig, QueryResult } from "pg"
import { requestCancel } from "./cancel.ts"
import { failedTo, type PostgresError, refusedTo } from "./errors.ts"
import type { Statement } from "./statement.ts"

/** How long the server has to stop a statement, and to roll back, before its connection is dropped instead. */
const PATIENCE_MS = 5000
/** A request that overtakes its statement cancels nothing, so it is repeated. */
const CANCEL_EVERY_MS = 100

interface Turn {
  readonly statement: Statement
  withdrawn: boolean
}

/** One connection, from the time it leaves the pool until it goes back. It runs statements one at a time, in order. */
export class Connection {
  private line: Promise<unknown> = Promise.resolve()
  private running: { readonly turn: Turn; readonly settled: Promise<unknown> } | undefined
  private cancelling: Promise<void> | undefined
  private released: Promise<void> | undefined
  private lost: unknown

  constructor(private readonly client: PoolClient) {
    client.on("error", this.lose)
  }

  /** An interruption cancels the statement on the server, which aborts the transaction that it is in. */
  run(statement: Statement): Effect.Effect<QueryResult, PostgresError> {
    return Effect.suspend(() => {
      const turn = { statement, withdrawn: false }
      const withdraw = async (): Promise<void> => {
        turn.withdrawn = true
        if (this.running?.turn === turn) await this.cancel()
      }
      return Effect.onInterrupt(this.wait(turn), () => Effect.promise(withdraw))
    })
  }

  runAll(statements: ReadonlyArray<Statement>): Effect.Effect<void, PostgresError> {
    return Effect.forEach(statements, (statement) => this.run(statement), { discard: true })
  }

  /** An interruption leaves the statement to finish unobserved, or to be cancelled by the release. */
  runToEnd(statement: Statement): Effect.Effect<QueryResult, PostgresError> {
    return Effect.suspend(() => this.wait({ statement, withdrawn: false }))
  }

  /** Puts a statement in line and does not wait. If it fails, so does the rest of its transaction. */
  post(statement: Statement): void {
    void this.enqueue({ statement, withdrawn: false })
  }

  /** Has the release close the connection, for the sake of what a rollback would not undo: locks and settings. */
  discard(): void {
    this.lose(new Error("the connection was closed"))
  }

  /** Gives the connection back with no statement running and no transaction open, or else closes it. */
  release(): Promise<void> {
    return (this.released ??= this.clean().then(() => {
      this.client.release(this.lost !== undefined)
      this.client.off("error", this.lose)
    }))
  }

  private readonly lose = (error: unknown): void => {
    this.lost ??= error
  }

  private wait(turn: Turn): Effect.Effect<QueryResult, PostgresError> {
    return Effect.tryPromise({ try: () => this.enqueue(turn), catch: (error) => error as PostgresError })
  }

  private enqueue(turn: Turn): Promise<QueryResult> {
    const result = this.line.then(() => this.send(turn))
    // A cancel request that is still on its way must not hit the next statement.
    this.line = result.catch(ignore).then(() => this.cancelling)
    return result
  }

  private async send(turn: Turn): Promise<QueryResult> {
    const { text, values = [], doing } = turn.statement
    if (turn.withdrawn || this.released) throw refusedTo(doing, "its transaction has ended, or its pool has closed.")
    if (this.lost !== undefined) throw failedTo(doing, this.lost)
    try {
      // The extended protocol takes exactly one statement, also when there are no parameters.
      const result = this.client.query({ text, values: [...values], queryMode: "extended" } as QueryConfig)
      this.running = { turn, settled: result.catch(ignore) }
      return await result
    } catch (error) {
      // The server reports its reason before it hangs up, and the pool must not hand the connection out in between.
      if (/^(57P|08)/.test(Object(error).code ?? "") || Object(error).severity === "FATAL") this.lose(error)
      throw failedTo(doing, error)
    } finally {
      this.running = undefined
    }
  }

  private cancel(): Promise<void> {
    return (this.cancelling ??= this.patiently(async (signal) => {
      while (this.running && !signal.aborted) {
        const { settled } = this.running
        await requestCancel(this.client, signal)
        await within(CANCEL_EVERY_MS, settled)
      }
    }).finally(() => (this.cancelling = undefined)))
  }

  private async clean(): Promise<void> {
    await this.cancel()
    if (this.lost !== undefined || this.client.getTransactionStatus() === "I") return
    await this.patiently(() => this.client.query("rollback"))
  }

  /** Drops the connection if `work` fails or takes too long. The server then rolls back by itself. */
  private async patiently(work: (signal: AbortSignal) => Promise<unknown>): Promise<void> {
    const giveUp = new AbortController()
    const succeeded = work(giveUp.signal).then(() => true, this.lose)
    if (await within(PATIENCE_MS, succeeded)) return
    giveUp.abort()
    this.lose(new Error("the server stopped answering"))
    this.client.connection.stream.destroy()
  }
}

function ignore(): void {}

/** In real time, since it is a real server that is waited for, whatever Effect's clock says. */
function within<A>(millis: number, promise: Promise<A>): Promise<A | undefined> {
  let timer: NodeJS.Timeout
  const expired = new Promise<undefined>((resolve) => (timer = setTimeout(resolve, millis, undefined)))
  return Promise.race([promise, expired]).finally(() => clearTimeout(timer))
}
