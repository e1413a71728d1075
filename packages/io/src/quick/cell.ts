import { literalKey } from "@millrace/base"
import type { Column } from "../columns/column.ts"

// The quick path reads ordinary cells where they lie in a block of bytes, with no string or pattern in between. It
// defines nothing: whatever a cell declines is left to its `Column`, so the values are those of the general path.

/** Reads the cells of one column of one run. */
export interface Cell {
  readonly column: Column
  /** What was last scanned. Numbers, times and booleans are all doubles, so that none is boxed, and `NaN` is null. */
  value: number | string | null
  /** Reads the value at `at`, and gives the index after it, or -1. The caller checks that the cell ends there. */
  scan(bytes: Buffer, view: DataView, at: number): number
  /** Takes note of what the column has settled. `text` is a cell that it has just read. */
  catchUp(text?: string): void
}

/**
 * The text of an object literal that holds, by default, the values of `cell0`, `cell1` and so on. A loop that fills a
 * row would store under every name of every file from one place, which costs more than the scanning.
 */
export function literalOf(columns: ReadonlyArray<Column>, valueOf = (n: number): string => `cell${n}.value`): string {
  const fields = columns.map(({ name, type, isText, isOptional }, n) => {
    const value = valueOf(n)
    const present = type === "boolean" ? `${value} === 1` : value
    return `${literalKey(name)}: ${isOptional && !isText ? `${value} !== ${value} ? null : ` : ""}${present}`
  })
  return `{ ${fields.join(", ")} }`
}

/** The values that the column's marks for no value would be scanned as. A cell with one of them is declined. */
export function suspectsOf({ missing }: Column): ReadonlyArray<number> {
  return missing.map((mark) => Number(mark.replace(",", "."))).filter((value) => !Number.isNaN(value))
}
