import * as ascii from "../ascii.ts"
import { Column } from "../columns/column.ts"
import { plainColumn } from "../columns/description.ts"
import type { Row } from "../columns/row.ts"
import { Cell, CellList } from "../quick/cell.ts"
import { Kernel } from "../quick/kernel.ts"
import { CSV, MOST_CELLS, UNREAD } from "../quick/protocol.ts"
import { compileRow } from "../quick/row-code.ts"
import { type QuickInput, type RowMaker, ScannedRows } from "../quick/scanned-rows.ts"
import type { TextColumn } from "../quick/text-column.ts"
import { byteOf } from "./find-stop.ts"
import type { Openings } from "./openings.ts"
import type { Table } from "./table.ts"

const { QUOTE, SPACE } = ascii

export type QuickRows = ScannedRows<Row | Array<string>>

/** The quick path of CSV. `undefined` for a layout that it can't read, and without a kernel or code generation. */
export function quickRowsOf(input: QuickInput, table: Table, openings: Openings): QuickRows | undefined {
  const { layout, columns, indexes, settings } = table
  // A value may hold such a delimiter.
  const readers = /[ ./:+-]/.test(layout.delimiter) ? undefined : columns.length === 0 ? [0] : readersOf(table)
  const make = readers && (columns.length === 0 ? makeArray : compileRow(columns))
  const kernel = make && Kernel.get()
  if (readers === undefined || make === undefined || kernel === undefined) return undefined

  const { text } = input
  const delimiter = byteOf(layout.delimiter)
  const isDoubtful = (byte: number): boolean =>
    byte <= QUOTE || byte === delimiter || openings.mayBeginWith(byte) || openings.mayBeginWith(byte | 0x80)
  const cells = new CellList(
    {
      format: CSV,
      columns: columns.length,
      maxRowBytes: settings.maxRowBytes,
      delimiter,
      openings: new Uint8Array(0x80).map((_, byte) => Number(isDoubtful(byte))),
    },
    readers.length,
  )
  const cellsByColumn = new Map(readers.map((n) => [n, cells.add(UNREAD)]))
  const places = (columns.length > 0 ? columns : [new Column(plainColumn("", "text"), settings)]).map(
    // A `"file"` column has no cell in the text, so it gets one that the kernel never sees.
    (column, n) => ({
      column,
      n,
      cell: cellsByColumn.get(n) ?? new Cell(),
      delimiter,
      isJoined: indexes[n]?.length === 2,
    }),
  )
  return new ScannedRows(input, {
    kernel,
    cells,
    places,
    make: make as RowMaker<Row | Array<string>>,
    mayBeAside: (start) => isBlank(text.bytes, start, delimiter) || openings.has(text.bytes, start),
    unescape: (cell) => cell.replaceAll('""', '"'),
    parse: (cell) => cell,
    read: (n, cell) => (places[n]!.isJoined ? undefined : columns[n]!.readStrictly(cell as string, false)),
  })
}

function isBlank(bytes: Buffer, at: number, delimiter: number): boolean {
  while (bytes[at] === delimiter || bytes[at] === SPACE || bytes[at] === QUOTE) at++
  return bytes[at]! < SPACE
}

/** Where there are no columns, a row is an array of any length. */
function makeArray(rows: ScannedRows<Array<string>>): Array<string> | undefined {
  const { slots, heading } = rows
  const column = rows.columns[0] as TextColumn
  const row: Array<string> = []
  for (let slot = heading + 1; slot <= heading + slots.width(heading); slot++) {
    const text = column.textIn(slots, slot)
    if (text == null) return undefined
    row.push(text)
  }
  return rows.pass(row)
}

/**
 * For each cell of a row, the number of the column that reads it, or -1. `undefined` unless each column has a cell of
 * its own, or is a time that joins two neighbours, which then count as one.
 */
function readersOf({ layout, columns, indexes }: Table): Array<number> | undefined {
  const readers: Array<number | undefined> = layout.names.map(() => -1)
  for (const [n, [first, ...others]] of indexes.entries()) {
    if (first === undefined) continue
    const isJoined = columns[n]!.type === "time" && others.join() === String(first + 1)
    if ([first, ...others].some((index) => readers[index] !== -1)) return undefined
    if (others.length > 0 && !isJoined) return undefined
    readers[first] = n
    if (isJoined) readers[first + 1] = undefined
  }
  return readers.length > 0 && Math.max(readers.length, columns.length) <= MOST_CELLS
    ? readers.filter((n) => n !== undefined)
    : undefined
}
