export { PostgresError } from "./errors.ts"
export { Postgres, type PostgresPoolOptions, type PostgresSession } from "./postgres.ts"
