import { isAscii, isUtf8 } from "node:buffer"
import * as ascii from "../ascii.ts"
import type { Column } from "../columns/column.ts"
import type { Charset } from "../input/charset.ts"
import type { TextBuffer } from "../input/text-buffer.ts"
import type { Row } from "../columns/row.ts"
import type { Cell } from "../quick/cell.ts"
import { declining, Deferred } from "../quick/deferred.ts"
import { NumberCell } from "../quick/numbers.ts"
import { ColumnStrings, Strings } from "../quick/strings.ts"
import { TimeCell } from "../quick/times.ts"
import type { Field } from "./field.ts"
import { keysOf } from "./keys.ts"
import type { ValueParser } from "./parse.ts"
import { compileRow } from "./row-code.ts"
import { OPEN_OBJECT } from "./scanner.ts"
import { findInString, skipped, skipValue } from "./skip.ts"

const { CR, LF, NO_BYTE, NULL, POINT, QUOTE, TRUE } = ascii
const LOWER_F = 0x66

/** How much text has its encoding checked at once. */
const CHECKED_BYTES = 32 * 1024

/** The strings of a JSON column that have no escapes. */
class StringCell implements Cell {
  value: string | null = null

  constructor(
    readonly column: Column,
    private readonly strings: ColumnStrings,
  ) {}

  catchUp(): void {}

  scan(bytes: Buffer, view: DataView, start: number): number {
    const end = findInString(view, start)
    const text = bytes[end] === QUOTE ? this.strings.get(view, start, end) : undefined
    if (text === undefined) return -1
    this.value = this.column.isOptional ? (this.column.readStrictly(text, true) as string | null) : text
    return end
  }
}

/**
 * The quick path of JSON with `columns`: one pass over an object, with its keys in any order, which checks all of it and
 * makes values only of the members that are wanted. It declines any object that is unusual, wrong or incomplete. Its
 * public fields, `scanRarer` and `leaveEmpty` are for the function that is written for the columns.
 */
export class QuickRows {
  readonly cells: ReadonlyArray<Cell>
  /** The index after the object that was last scanned. */
  end = 0
  private readonly deferred: Deferred
  private readonly strings: Strings
  /** The text up to here is in the input's encoding. */
  private checkedUntil = 0
  /** As an offset in the whole text: what lies before it failed that check, and is left to the general path. */
  private doubtfulUntil = 0

  /** `undefined` for columns that it can't read, and where code may not be generated. */
  static of(
    text: TextBuffer,
    charset: Charset,
    fields: ReadonlyArray<Field>,
    parser: ValueParser,
    file: string,
  ): QuickRows | undefined {
    if (fields.some(({ column, path }) => column.type !== "file" && path === undefined)) return undefined
    const root = keysOf(fields.map(({ column, path }) => (column.type === "file" ? undefined : path)))
    const columns = fields.map(({ column }) => column)
    const read = root && compileRow<QuickRows, Row>(root, columns)
    return read && new QuickRows(text, charset, fields, parser, file, read)
  }

  private constructor(
    readonly text: TextBuffer,
    private readonly charset: Charset,
    fields: ReadonlyArray<Field>,
    private readonly parser: ValueParser,
    file: string,
    private readonly read: (rows: QuickRows, at: number) => Row | undefined,
  ) {
    this.strings = new Strings(text, charset)
    this.cells = fields.map(({ column }) => this.cellOf(column, file))
    this.deferred = new Deferred(this.cells, (n, content) => fields[n]!.read(content))
  }

  /** Must follow every turn of the general path, which may have settled formats and moved the text. */
  catchUp(): void {
    this.strings.forget()
    this.checkedUntil = 0
    for (const cell of this.cells) cell.catchUp()
  }

  /** Reads an object that fills the next line, and moves the text past it unless it is declined. */
  readLine(maxRowBytes: number): Row | undefined {
    const { text } = this
    skipped.hasBreak = false
    const row = this.scan(text.start, maxRowBytes)
    if (row === undefined || skipped.hasBreak) return undefined
    const next = text.bytes[this.end]
    if ((next !== LF && next !== CR) || !this.complete(row)) return undefined
    text.passLineBreak(this.end)
    return row
  }

  /** Reads the object at `start`, which may span lines, and moves the text past it unless it is declined. */
  readAt(start: number, maxRowBytes: number): Row | undefined {
    const { text } = this
    const row = this.scan(start, maxRowBytes)
    if (row === undefined) return undefined
    const { start: before, line } = text
    // A warning names the line on which its row begins.
    text.passTo(start)
    if (!this.complete(row)) return void Object.assign(text, { start: before, line })
    text.passTo(this.end)
    return row
  }

  /** Takes a value that its cell does not scan: null, a boolean, or one that is left to its column. */
  scanRarer(n: number, at: number): number {
    const { bytes, view } = this.text
    const cell = this.cells[n]!
    const { type, missing } = cell.column
    const end = skipValue(bytes, view, at)
    if (end < 0) return -1
    const word = view.getInt32(at, true)
    if (word === NULL) return this.leaveEmpty(n) ? end : -1
    if (type === "boolean" && missing.length === 0 && (word === TRUE || bytes[at] === LOWER_F)) {
      cell.value = Number(word === TRUE)
      return end
    }
    const json = this.strings.cut(at, end)
    if (json === undefined) return -1
    this.deferred.add(n, this.parser.parse(json))
    return end
  }

  /** Tells whether the column may have no value. */
  leaveEmpty(n: number): boolean {
    const cell = this.cells[n]!
    cell.value = cell.column.isText ? null : NaN
    return cell.column.isOptional
  }

  /** The row of the object at `start`, but for its deferred cells. It has no effect on the columns. */
  private scan(start: number, maxRowBytes: number): Row | undefined {
    const { text } = this
    if (text.bytes[start] !== OPEN_OBJECT || text.offset < this.doubtfulUntil) return undefined
    this.deferred.clear()
    const row = this.read(this, start)
    if (row === undefined || this.end - start > maxRowBytes) return undefined
    return this.end <= this.checkedUntil || this.check(start, this.end) ? row : undefined
  }

  /** False if the row is for the general path after all. */
  private complete(row: Row): boolean {
    return this.deferred.count === 0 || this.deferred.complete(row)
  }

  /** Checks the encoding of this object and those after it. */
  private check(start: number, end: number): boolean {
    const { bytes, offset } = this.text
    let until = Math.max(end, Math.min(start + CHECKED_BYTES, this.text.end))
    while (bytes[until - 1]! >= 0x80) until--
    const part = bytes.subarray(start, until)
    if (this.charset.name === "utf-8" ? isUtf8(part) : isAscii(part)) return ((this.checkedUntil = until), true)
    this.doubtfulUntil = offset + part.length
    return false
  }

  private cellOf(column: Column, file: string): Cell {
    const { type } = column
    if (type === "string") return new StringCell(column, new ColumnStrings(this.strings))
    if (type === "time") return new TimeCell(column)
    if (type === "number" || type === "integer") return new NumberCell(column, NO_BYTE, POINT)
    return { ...declining(column), value: type === "file" ? file : NaN }
  }
}
