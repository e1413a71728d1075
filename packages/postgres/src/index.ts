export { PostgresError } from "./errors.ts"
export {
  Postgres,
  type PostgresOutputOptions,
  type PostgresPoolOptions,
  type PostgresSession,
  type PostgresWriteOptions,
} from "./postgres.ts"
