import type { SavedFormat, Value } from "../columns/column.ts"
import type { Row } from "../columns/row.ts"
import { Ambiguous, Invalid, type Reading } from "../values/choice.ts"
import type { QuickColumn } from "./column.ts"
import * as protocol from "./protocol.ts"
import type { Slots } from "./slots.ts"
import type { Strings } from "./strings.ts"

const { DEFERRED, ESCAPED, QUOTED } = protocol

/** How a format gets from the text of a cell to its value, as the general path does. */
export interface Contents {
  unescape(text: string): string
  /** The content of a cell that is not in quotes. */
  parse(text: string): unknown
  /** What column `n` makes of a content, or `undefined` to decline the row. */
  read(n: number, content: unknown): Reading<Value> | undefined
}

/** Has the columns read the cells that the kernel could not. */
export class Deferred {
  constructor(
    private readonly columns: ReadonlyArray<QuickColumn>,
    private readonly slots: Slots,
    private readonly strings: Strings,
    private readonly contents: Contents,
  ) {}

  /** Fills them in. If one is bad or ambiguous, the columns forget them all, and the row is for the general path. */
  complete(row: Row, heading: number): boolean {
    const { columns, slots } = this
    const read: Array<{ quick: QuickColumn; before: SavedFormat; content: unknown }> = []
    for (let n = 0, slot = heading + 1; n < columns.length; n++, slot++) {
      const quick = columns[n]!
      const { column } = quick
      // Nothing is ever put in the slot of a `"file"` column.
      if (column.type === "file" || !(slots.mark(slot) & DEFERRED)) continue
      const content = this.contentOf(slot)
      read.push({ quick, before: column.format, content })
      const value = content === undefined ? undefined : this.contents.read(n, content)
      if (value === undefined || value instanceof Invalid || value instanceof Ambiguous) {
        for (const { quick, before } of read) quick.column.format = before
        return false
      }
      row[column.name] = value
    }
    for (const { quick, content } of read) {
      quick.cell.hasChanged = false
      if (typeof content === "string") quick.catchUp(content)
      // What lies ahead is not wrong, but it may have been deferred for want of what the kernel now knows.
      if (quick.cell.hasChanged) slots.clear()
    }
    return true
  }

  /** `undefined` if its encoding is in question. */
  private contentOf(slot: number): unknown {
    const { slots, contents } = this
    const text = this.strings.cut(slots.start(slot), slots.end(slot))
    if (text === undefined) return undefined
    const mark = slots.mark(slot)
    return mark & ESCAPED ? contents.unescape(text) : mark & QUOTED ? text : contents.parse(text)
  }
}
