import { isAscii, isUtf8 } from "node:buffer"
import type { Row } from "../columns/row.ts"
import { Kernel } from "../quick/kernel.ts"
import { JSON_ARRAY, JSON_LINES } from "../quick/protocol.ts"
import { compileRow } from "../quick/row-code.ts"
import { type QuickInput, ScannedRows } from "../quick/scanned-rows.ts"
import { Invalid } from "../values/choice.ts"
import type { Field } from "./field.ts"
import { cellsOf } from "./keys.ts"
import type { ValueParser } from "./parse.ts"

export type QuickRows = ScannedRows<Row>

/** What is read, and where the objects are: in an array, or else one on each line. */
interface Objects {
  readonly fields: ReadonlyArray<Field>
  readonly parser: ValueParser
  readonly isInArray: boolean
  readonly maxRowBytes: number
}

/**
 * The quick path of JSON with `columns`. It checks all of an object, and makes values only of the members that are
 * wanted. `undefined` for columns that it can't read, and without a kernel or code generation.
 */
export function quickRowsOf(
  input: QuickInput,
  { fields, parser, isInArray, maxRowBytes }: Objects,
): QuickRows | undefined {
  if (fields.some(({ column, path }) => column.type !== "file" && path === undefined)) return undefined
  const paths = fields.map(({ column, path }) => (column.type === "file" ? undefined : path))
  const keys = cellsOf(paths, { format: isInArray ? JSON_ARRAY : JSON_LINES, columns: fields.length, maxRowBytes })
  const make = keys && compileRow(fields.map(({ column }) => column))
  const kernel = make && Kernel.get()
  if (keys === undefined || make === undefined || kernel === undefined) return undefined

  return new ScannedRows(input, {
    kernel,
    cells: keys.cells,
    places: fields.map(({ column }, n) => ({ column, n, cell: keys.ofColumns[n]! })),
    make,
    // The members that are skipped must be in the input's encoding too.
    accepts: (rows) => (input.charset.name === "utf-8" ? isUtf8(rows) : isAscii(rows)),
    unescape: (cell) => JSON.parse(`"${cell}"`),
    parse: (cell) => parser.parse(cell),
    read: (n, content) => (content instanceof Invalid ? content : fields[n]!.read(content)),
  })
}
