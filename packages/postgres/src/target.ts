import { checkOptions, outOfRange, wrongType } from "@millrace/base"
import type * as Duration from "effect/Duration"
import { checkSql, quote, quoteTable } from "./statement.ts"

/** A table's name, or its schema and its name. Each is taken exactly as written: case, dots and all. */
export type TableName = string | readonly [schema: string, table: string]

/** How rows go into a table. */
export interface InsertOptions<Row> {
  /** The fields to write, each to the column of the same name. The default is all of them. */
  readonly columns?: ReadonlyArray<keyof Row & string> | undefined
  /**
   * The columns of a unique index. A row that conflicts with an existing row on these columns updates that row. For a
   * partial index, also give its condition, as `where`. That is raw SQL, so never build it from user input.
   */
  readonly upsert?:
    | ReadonlyArray<keyof Row & string>
    | { readonly columns: ReadonlyArray<keyof Row & string>; readonly where?: string | undefined }
    | undefined
}

/** The options of `write`. */
export interface WriteOptions<Row> extends InsertOptions<Row> {
  /** The most rows in a batch. The default is 1,000, and rises to 10,000 in a long write of narrow rows. */
  readonly batchSize?: number | undefined
  /** The longest that a row waits for its batch to fill; default 1 second. */
  readonly within?: Duration.Input | undefined
}

/** The options of `output`. */
export interface OutputOptions<Row> extends InsertOptions<Row> {
  /**
   * The table of checkpoints, which is created if it does not exist and has a row for each job; default
   * `"millrace_checkpoints"`.
   */
  readonly checkpoints?: TableName | undefined
}

/** The rows in a batch, read or written, unless an option says otherwise. */
export const BATCH_SIZE = 1000

/** A table and the options for writing to it, checked. */
export interface Target {
  /** Quoted. */
  readonly name: string
  readonly columns: ReadonlyArray<string> | undefined
  readonly upsert: Upsert | undefined
  /** Completes "Can't …". */
  readonly doing: string
}

export interface Upsert {
  readonly columns: ReadonlyArray<string>
  readonly where: string | undefined
}

type Options = InsertOptions<Record<string, unknown>>

/** `more` names the other options of the call. */
export function checkTarget(call: string, table: TableName, options: Options, more: ReadonlyArray<string>): Target {
  const name = quoteTable(`${call}: table`, table)
  checkOptions(`${call}: options`, options, ["columns", "upsert", ...more])
  const columns = options.columns === undefined ? undefined : checkColumns(`${call}: columns`, options.columns)
  const upsert = options.upsert === undefined ? undefined : checkUpsert(`${call}: upsert`, options.upsert)
  if (upsert?.columns.some((column) => columns?.includes(column) === false)) {
    throw outOfRange(`${call}: upsert`, "among columns", upsert.columns)
  }
  return { name, columns, upsert, doing: `write to ${name}` }
}

function checkUpsert(name: string, upsert: NonNullable<Options["upsert"]>): Upsert {
  if (Array.isArray(upsert)) return { columns: checkColumns(name, upsert), where: undefined }
  if (typeof upsert !== "object" || upsert === null) {
    throw wrongType(name, "an array of names, or { columns, where }", upsert)
  }
  const { columns, where } = checkOptions(name, upsert as Upsert, ["columns", "where"])
  if (where !== undefined && checkSql(`${name}.where`, where).trim() === "") {
    throw outOfRange(`${name}.where`, "a condition in SQL", where)
  }
  return { columns: checkColumns(`${name}.columns`, columns), where }
}

function checkColumns(name: string, columns: ReadonlyArray<string>): ReadonlyArray<string> {
  if (!Array.isArray(columns)) throw wrongType(name, "an array of names", columns)
  if (columns.length === 0 || new Set(columns).size < columns.length) {
    throw outOfRange(name, "one or more different names", columns)
  }
  for (const column of columns) quote(name, column)
  return [...columns]
}
