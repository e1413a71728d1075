import { NO_BYTE, POINT } from "../ascii.ts"
import type { Column } from "../columns/column.ts"
import type { Cell } from "./cell.ts"
import * as protocol from "./protocol.ts"

const { DECIMAL, IS_OPTIONAL, KIND, MOST_SUSPECTS, OTHER, SLOT, SLOT_BYTES, SUSPECT_COUNT, SUSPECTS } = protocol

/** Where a column stands in the text. */
export interface Place {
  readonly column: Column
  /** The column's number in the row. */
  readonly n: number
  readonly cell: Cell
  /** Of CSV. Without it, the text is JSON. */
  readonly delimiter?: number
  /** Whether its text is two neighbouring cells. */
  readonly isJoined?: boolean
}

/** One column on the quick path. It keeps the kernel told of what the column has settled. */
export class QuickColumn {
  readonly column: Column
  readonly cell: Cell

  constructor({ column, n, cell }: Place, kind: number) {
    this.column = column
    this.cell = cell
      .set(KIND, kind)
      .set(SLOT, (1 + n) * SLOT_BYTES)
      .set(IS_OPTIONAL, Number(column.isOptional || column.type === "file"))
  }

  /** `text` is a cell that the column has just read. */
  catchUp(_text?: string): void {}

  /** Has the kernel defer the numbers that may be marks for no value, and tells whether it has room for them all. */
  protected setSuspects(): boolean {
    const values = this.column.missing.map((mark) => Number(mark.replace(",", ".")))
    const suspects = values.filter((value) => !Number.isNaN(value))
    if (suspects.length > MOST_SUSPECTS) return false
    suspects.forEach((value, n) => this.cell.setDouble(SUSPECTS + 8 * n, value))
    this.cell.set(SUSPECT_COUNT, suspects.length)
    return true
  }
}

export class NumberColumn extends QuickColumn {
  private readonly delimiter: number | undefined

  constructor(place: Place) {
    super(place, place.column.type === "integer" ? protocol.INTEGER : protocol.NUMBER)
    this.delimiter = place.delimiter
    if (!this.setSuspects()) this.cell.set(KIND, OTHER)
  }

  /** JSON's own numbers have a point, whatever the column's strings have. A mark that is the delimiter is not scanned. */
  override catchUp(): void {
    const { delimiter } = this
    const mark = delimiter === undefined ? POINT : this.column.numbers!.decimal.settled?.charCodeAt(0)
    this.cell.set(DECIMAL, mark === undefined || mark === delimiter ? NO_BYTE : mark)
  }
}
