import * as protocol from "./protocol.ts"

const { CELL_BYTES, CELLS, KIND, PREFIX, PREFIX_LENGTH, UNREAD } = protocol

/** One entry in the list that tells the kernel what to read. `protocol.ts` has its fields. */
export class Cell {
  /** Whether a field has been set to another value since this was last cleared. */
  hasChanged = false

  constructor(
    private readonly list: Buffer = Buffer.alloc(CELL_BYTES),
    private readonly at = 0,
  ) {}

  get address(): number {
    return CELLS + this.at
  }

  set(field: number, value: number): this {
    this.hasChanged ||= this.list.readInt32LE(this.at + field) !== value
    this.list.writeInt32LE(value, this.at + field)
    return this
  }

  setDouble(field: number, value: number): this {
    this.hasChanged ||= this.list.readDoubleLE(this.at + field) !== value
    this.list.writeDoubleLE(value, this.at + field)
    return this
  }

  setPrefix(text: string): this {
    return this.set(PREFIX_LENGTH, this.list.write(text, this.at + PREFIX))
  }
}

/** What holds for all rows. */
export interface Rows {
  readonly format: number
  readonly columns: number
  readonly maxRowBytes: number
  readonly delimiter?: number
  /** See `OPENINGS`. */
  readonly openings?: Uint8Array
}

/** A list with room for `count` cells after the one that describes the rows. */
export class CellList {
  readonly bytes: Buffer
  private length = 0

  constructor(
    readonly rows: Rows,
    count: number,
  ) {
    this.bytes = Buffer.alloc((1 + count) * CELL_BYTES)
    this.add(UNREAD)
      .set(protocol.FORMAT, rows.format)
      .set(protocol.COLUMNS, rows.columns)
      .set(protocol.CELL_COUNT, count)
      .set(protocol.DELIMITER, rows.delimiter ?? 0)
      .set(protocol.MAX_ROW_BYTES, Math.min(rows.maxRowBytes, protocol.MOST_TEXT_BYTES))
    this.bytes.set(rows.openings ?? [], protocol.OPENINGS)
  }

  add(kind: number): Cell {
    return new Cell(this.bytes, CELL_BYTES * this.length++).set(KIND, kind)
  }
}
