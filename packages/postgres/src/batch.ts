import { describe, messageOf, wrongType } from "@millrace/base"
import { type Held, hold } from "./encode.ts"
import { type PostgresError, refusedTo } from "./errors.ts"
import { quote } from "./statement.ts"
import { type Column, type Table, unknownColumn } from "./table.ts"
import type { Target } from "./target.ts"

/** One column's values in a batch. */
export interface Field {
  readonly column: Column
  readonly quoted: string
  /** By row. A row that lacks the field has `undefined`. */
  readonly values: Array<Held | undefined>
  /** How many rows have it. */
  count: number
  /** Whether any value is in binary format. */
  binary: boolean
}

/** The server's code for a NUL in text. */
const CHARACTER_NOT_IN_REPERTOIRE = "22021"

/** Rows on their way into a table. Each is encoded as it is added, so a later mutation can't reach it. */
export class Batch {
  readonly fields = new Map<string, Field>()
  size = 0

  /** `before` is the number of rows in earlier batches. */
  constructor(
    readonly target: Target,
    readonly table: Table,
    readonly before: number,
  ) {}

  /** Gives the reason if the row can't be written, and then the batch must not be sent. */
  add(row: unknown): PostgresError | undefined {
    const { target, size } = this
    let field: Field | undefined
    try {
      if (typeof row !== "object" || row === null || Array.isArray(row)) throw wrongType("a row", "a record", row)
      let isEmpty = true
      for (const name of target.columns ?? Object.keys(row)) {
        const value = (row as Record<string, unknown>)[name]
        if (value === undefined) continue
        field = this.fields.get(name) ?? this.open(name)
        if (!put(field, size, value)) {
          const why = `${this.place(size, field)}: the value has a NUL character, which PostgreSQL's text can't hold.`
          return refusedTo(target.doing, why, CHARACTER_NOT_IN_REPERTOIRE)
        }
        field = undefined
        isEmpty = false
      }
      if (isEmpty) throw new Error(`the row ${describe(row)} has no field to write.`)
      const missing = target.upsert?.columns.find((name) => this.fields.get(name)?.values[size] === undefined)
      if (missing !== undefined) throw new Error(`the row ${describe(row)} has no ${describe(missing)} to upsert by.`)
    } catch (error) {
      return refusedTo(target.doing, `${this.place(size, field)}: ${field ? "the value " : ""}${messageOf(error)}`)
    }
    this.size++
    return undefined
  }

  /** Where a row is in the stream, for an error. */
  place(row: number, field?: Field): string {
    return `row ${this.before + row + 1}${field ? `, column ${describe(field.column.name)}` : ""}`
  }

  /** As `place`, when any row from `first` to `last` may be at fault. */
  span(first: number, last: number): string {
    return first === last ? this.place(first) : `rows ${this.before + first + 1} to ${this.before + last + 1}`
  }

  private open(name: string): Field {
    const column = this.table.columns.get(name) ?? unknownColumn(name)
    const field = { column, quoted: quote("a column's name", name), values: [], count: 0, binary: false }
    this.fields.set(name, field)
    return field
  }
}

/** False if the value has a NUL. */
function put(field: Field, row: number, value: unknown): boolean {
  const held = hold(value, field.column.type)
  if (typeof held === "object") field.binary ||= held !== null
  else if (typeof held === "string" && held.includes("\0")) return false
  while (field.values.length < row) field.values.push(undefined)
  field.values.push(held)
  field.count++
  return true
}
