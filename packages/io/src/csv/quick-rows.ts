import * as ascii from "../ascii.ts"
import { Column } from "../columns/column.ts"
import { plainColumn } from "../columns/description.ts"
import type { Charset } from "../input/charset.ts"
import type { TextBuffer } from "../input/text-buffer.ts"
import type { Row } from "../columns/row.ts"
import type { Cell } from "../quick/cell.ts"
import { declining, Deferred } from "../quick/deferred.ts"
import { BooleanCell, NumberCell } from "../quick/numbers.ts"
import { Strings } from "../quick/strings.ts"
import { TimeCell } from "../quick/times.ts"
import { byteOf, findStop, stopsFor } from "./find-stop.ts"
import type { Openings } from "./openings.ts"
import { compileRow, type Place } from "./row-code.ts"
import type { Table } from "./table.ts"
import { findClosingQuote, TextCell } from "./text-cell.ts"

const { CR, LF, QUOTE, SPACE } = ascii

/** Past this, to write and compile the function takes longer than most files do to read. */
const MOST_CELLS = 10_000

/**
 * The quick path of CSV: one pass over an ordinary row, by a function that is written for the file's layout. It declines
 * any row that is unusual, wrong or incomplete, and leaves no trace then. Its public fields are that function's.
 */
export class QuickRows {
  readonly cells: ReadonlyArray<Cell>
  readonly deferred: Deferred
  /** By its first byte, whether a row needs `mayBeAside`. */
  readonly suspects: Uint8Array
  readonly maxRowBytes: number
  readonly read: (rows: QuickRows) => Row | Array<string> | undefined
  readonly delimiter: number
  private readonly strings: Strings

  /** `undefined` for a layout that it can't read, and where code may not be generated. */
  static of(text: TextBuffer, charset: Charset, table: Table, openings: Openings, file: string): QuickRows | undefined {
    const { delimiter } = table.layout
    // The scanners would run past a delimiter that can be part of a value.
    if (/[ ./:+-]/.test(delimiter)) return undefined
    const byte = byteOf(delimiter)
    const places = placesOf(table)
    const read =
      table.columns.length === 0 ? readArray : places && compileRow<QuickRows, Row>(places, table.columns, byte)
    return read && new QuickRows(text, charset, table, openings, { read, byte, file })
  }

  private constructor(
    readonly text: TextBuffer,
    charset: Charset,
    { columns, indexes, settings }: Table,
    private readonly openings: Openings,
    { read, byte, file }: { readonly read: QuickRows["read"]; readonly byte: number; readonly file: string },
  ) {
    this.read = read
    this.delimiter = byte
    this.maxRowBytes = settings.maxRowBytes
    this.strings = new Strings(text, charset)
    const scanned = columns.length > 0 ? columns : [new Column(plainColumn("", "text"), settings)]
    this.cells = scanned.map((column, n) => this.cellOf(column, indexes[n]?.[1] !== undefined, file))
    this.deferred = new Deferred(this.cells, (n, cell: string) => columns[n]!.readStrictly(cell, false))
    this.suspects = new Uint8Array(256).map((_, first) =>
      Number(first <= QUOTE || first === byte || openings.mayBeginWith(first)),
    )
  }

  /** Must follow every turn of the general path, which may have settled formats and moved the text. */
  catchUp(): void {
    this.strings.forget()
    this.deferred.clear()
    for (const cell of this.cells) cell.catchUp()
  }

  /** Whether the row may be blank, or a comment, a total or the header again. */
  mayBeAside(start: number): boolean {
    const { bytes } = this.text
    let at = start
    while (bytes[at] === this.delimiter || bytes[at] === SPACE || bytes[at] === QUOTE) at++
    return bytes[at]! < SPACE || this.openings.has(bytes, start)
  }

  /** Takes a cell that is not a bare value: one in quotes or spaces, an empty one, or one that is left to its column. */
  rescan(n: number, start: number): number {
    const { bytes, view } = this.text
    const cell = this.cells[n]!
    const isQuoted = bytes[start] === QUOTE
    let from = isQuoted ? start + 1 : start
    while (bytes[from] === SPACE) from++
    if (isQuoted) {
      const scanned = cell.scan(bytes, view, from)
      if (scanned >= 0 && bytes[scanned] === QUOTE && bytes[scanned + 1] !== QUOTE) return scanned + 1
    }
    const end = isQuoted ? findClosingQuote(bytes, view, from) : findStop(view, from, stopsFor(this.delimiter))
    if (isQuoted && bytes[end] !== QUOTE) return -1
    if (from === end && cell.column.isOptional) cell.value = NaN
    else if (isQuoted || from === start || cell.scan(bytes, view, from) !== end) {
      const text = this.strings.cut(from, end)
      if (text === undefined || text.includes('"')) return -1
      this.deferred.add(n, text)
    }
    return isQuoted ? end + 1 : end
  }

  private cellOf(column: Column, isJoined: boolean, file: string): Cell {
    const { type, missing } = column
    if (type === "file") return { ...declining(column), value: file }
    if (column.isText) return new TextCell(column, this.strings, stopsFor(this.delimiter))
    if (type === "time") return new TimeCell(column, this.delimiter, isJoined)
    if (type === "boolean" && missing.length === 0) return new BooleanCell(column)
    if (type === "boolean" || type === "bigint") return declining(column)
    return new NumberCell(column, this.delimiter)
  }
}

/** Reads a row where there are no columns, so that it is an array of any length. */
function readArray(rows: QuickRows): Array<string> | undefined {
  const { text, delimiter } = rows
  const { bytes, view, start } = text
  if (start >= text.endOfLines || (rows.suspects[bytes[start]!] === 1 && rows.mayBeAside(start))) return undefined
  const cell = rows.cells[0] as TextCell
  const row: Array<string> = []
  let at = start - 1
  do {
    if ((at = cell.scan(bytes, view, at + 1)) < 0) return undefined
    row.push(cell.value!)
  } while (bytes[at] === delimiter)
  if ((bytes[at] !== LF && bytes[at] !== CR) || at - start > rows.maxRowBytes) return undefined
  text.passLineBreak(at)
  return row
}

/** `undefined` unless each column has a cell of its own, or is a time that joins two neighbours. */
function placesOf({ layout, columns, indexes }: Table): Array<Place> | undefined {
  const places: Array<Place | undefined> = layout.names.map(() => ({ kind: "unread" }))
  for (const [n, [first, ...others]] of indexes.entries()) {
    if (first === undefined) continue
    const isJoined = columns[n]!.type === "time" && others.join() === String(first + 1)
    if ([first, ...others].some((index) => places[index]?.kind !== "unread")) return undefined
    if (others.length > 0 && !isJoined) return undefined
    places[first] = { kind: isJoined ? "joined" : columns[n]!.isText ? "text" : "typed", n }
    if (isJoined) places[first + 1] = undefined
  }
  return places.length <= MOST_CELLS ? places.filter((place) => place !== undefined) : undefined
}
