import { Resource } from "@millrace/resource"
import * as Effect from "effect/Effect"
import { Pool, type PoolConfig } from "pg"
import { Connection } from "./connection.ts"
import { failedTo, type PostgresError, refusedTo } from "./errors.ts"

/** How to borrow a connection. */
export type Borrow = Resource<Connection, PostgresError>

/** The driver's pool, which is tried once so that a wrong address or password fails here. */
export function connections(config: PoolConfig): Resource<Borrow, PostgresError> {
  const open = Effect.sync(() => new Lender(config))
  return Resource.make(open, (lender) => Effect.promise(() => lender.close())).flatMap(({ borrow }) =>
    borrow.use(() => Effect.succeed(borrow)),
  )
}

interface Loan {
  readonly arrival: Promise<Connection>
  connection?: Connection
}

class Lender {
  private readonly pool: Pool
  private readonly loans = new Set<Loan>()

  constructor(private readonly config: PoolConfig) {
    // An idle connection that breaks is dropped by the pool, and is nobody's failure.
    this.pool = new Pool(config).on("error", () => {})
  }

  // The release is registered before the wait, which can therefore be interrupted without losing a connection.
  readonly borrow: Borrow = Resource.make(
    Effect.sync(() => this.lend()),
    (loan) => Effect.promise(() => this.takeBack(loan)),
  ).flatMap(({ arrival }) => Effect.tryPromise({ try: () => arrival, catch: (error) => this.explain(error) }))

  async close(): Promise<void> {
    await Promise.all([this.pool.end(), ...Array.from(this.loans, (loan) => this.takeBack(loan))])
  }

  private lend(): Loan {
    // Inside an async function, because the driver throws at once for a malformed URL.
    const connect = async (): Promise<Connection> => {
      const connection = new Connection(await this.pool.connect())
      if (this.loans.has(loan)) loan.connection = connection
      else await connection.release()
      return connection
    }
    const loan: Loan = { arrival: connect() }
    loan.arrival.catch(() => {})
    this.loans.add(loan)
    return loan
  }

  private async takeBack(loan: Loan): Promise<void> {
    this.loans.delete(loan)
    await loan.connection?.release()
  }

  private explain(error: unknown): PostgresError {
    const doing = "connect to PostgreSQL"
    if (this.pool.ending) return refusedTo(doing, "the pool has closed.")
    if (Object(error).message !== "timeout exceeded when trying to connect") return failedTo(doing, error)
    const { max, connectionTimeoutMillis } = this.config
    return refusedTo(
      doing,
      `the pool's connections (${max}) stayed in use for ${connectionTimeoutMillis} ms. ` +
        "Each running query and each transaction holds one. Raise size or connectTimeout.",
    )
  }
}
