import type { Row } from "../columns/row.ts"
import type { Charset } from "../input/charset.ts"
import type { TextBuffer } from "../input/text-buffer.ts"
import type { CellList } from "./cell.ts"
import { NumberColumn, type Place, QuickColumn } from "./column.ts"
import { type Contents, Deferred } from "./deferred.ts"
import type { Help } from "./help.ts"
import type { Kernel } from "./kernel.ts"
import { Pieces } from "./pieces.ts"
import * as protocol from "./protocol.ts"
import { Slots } from "./slots.ts"
import { Strings } from "./strings.ts"
import { KnownStrings, TextColumn } from "./text-column.ts"
import { TimeColumn } from "./time-column.ts"

const { BOOLEAN, DEFERRED, DOUBTFUL, ELEMENT, JSON_ARRAY, OTHER } = protocol

/** Makes a row of the slots after `heading`, and gives it to `pass`. It gives `undefined` to decline the row. */
export type RowMaker<A> = (rows: ScannedRows<A>) => A | undefined

/** The part of an input that is being read. */
export interface QuickInput {
  readonly text: TextBuffer
  readonly charset: Charset
  readonly file: string
  readonly help: Help
}

/** What a format adds to the quick path. */
export interface Format<A> extends Contents {
  readonly kernel: Kernel
  readonly cells: CellList
  /** In the order of the columns. */
  readonly places: ReadonlyArray<Place>
  readonly make: RowMaker<A>
  /** Whether the quick path may read these rows at all. */
  accepts?(rows: Uint8Array): boolean
  /** Whether a row that the kernel doubts may not be data. */
  mayBeAside?(start: number): boolean
}

/**
 * The quick path. The kernel scans ahead into slots, which no one can observe, and rows are made of them one at a time.
 * It declines any row that is unusual, wrong or incomplete, and leaves no trace then. Its public fields and `pass` are
 * for its `RowMaker`.
 */
export class ScannedRows<A> {
  readonly columns: ReadonlyArray<QuickColumn>
  readonly slots = new Slots()
  /** That of the next row. */
  heading = 0
  readonly file: string
  private readonly text: TextBuffer
  private readonly strings: Strings
  private readonly deferred: Deferred
  private readonly pieces: Pieces
  private readonly make: RowMaker<A>
  /** As an offset in the whole text: what lies before it was not accepted, and is left to the general path. */
  private refusedUntil = 0

  constructor(
    { text, charset, file, help }: QuickInput,
    private readonly format: Format<A>,
  ) {
    const { kernel, cells, make } = format
    this.text = text
    this.file = file
    this.make = make
    this.pieces = new Pieces(text, kernel, cells.bytes, cells.rows.format === JSON_ARRAY ? undefined : help)
    this.strings = new Strings(text, charset)
    // Its tables are large, so a file with no text column goes without.
    let known: KnownStrings | undefined
    const knownStrings = (): KnownStrings => (known ??= new KnownStrings(this.strings, format.unescape))
    this.columns = format.places.map((place) => quickColumnAt(place, knownStrings, kernel))
    this.deferred = new Deferred(this.columns, this.slots, this.strings, format)
  }

  /** Must follow every turn of the general path, which may have settled formats and moved the text. */
  catchUp(): void {
    this.slots.clear()
    this.strings.forget()
    for (const column of this.columns) column.catchUp()
  }

  /** Moves the text past the next row, unless that is declined. */
  read(): A | undefined {
    return this.heading < this.slots.count || this.scan() ? this.make(this) : undefined
  }

  pass(row: A): A | undefined {
    const { text, slots, heading } = this
    if (slots.mark(heading) !== 0) return this.passMarked(row)
    text.start = slots.end(heading)
    text.line++
    this.heading += 1 + slots.width(heading)
    return row
  }

  private passMarked(row: A): A | undefined {
    const { text, slots, heading } = this
    const { start, line } = text
    const mark = slots.mark(heading)
    if (mark & DOUBTFUL && this.format.mayBeAside!(start)) return undefined
    // A warning names the line on which its row begins.
    text.passTo(slots.start(heading))
    if (mark & DEFERRED && !this.deferred.complete(row as Row, heading))
      return void Object.assign(text, { start, line })
    if (mark & ELEMENT) text.passTo(slots.end(heading))
    else text.line++
    text.start = slots.end(heading)
    this.heading += 1 + slots.width(heading)
    return row
  }

  private scan(): boolean {
    const { text, slots, format } = this
    if (text.start === text.end || text.offset < this.refusedUntil) return false
    slots.copy(this.pieces.next(), text.start)
    this.heading = 0
    if (slots.count === 0 || format.accepts === undefined) return slots.count > 0
    const rows = text.bytes.subarray(text.start, slots.end(slots.count - 1 - this.columns.length))
    if (format.accepts(rows)) return true
    this.refusedUntil = text.offset + rows.length
    return false
  }
}

function quickColumnAt(place: Place, known: () => KnownStrings, kernel: Kernel): QuickColumn {
  const { type, missing } = place.column
  if (type === "text" || type === "string") return new TextColumn(place, known())
  if (type === "number" || type === "integer") return new NumberColumn(place)
  if (type === "time") return new TimeColumn(place, kernel)
  return new QuickColumn(place, type === "boolean" && missing.length === 0 ? BOOLEAN : OTHER)
}
