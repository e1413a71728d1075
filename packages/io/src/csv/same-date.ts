import { CR, isDigit, LF, QUOTE } from "../ascii.ts"
import type { TextBuffer } from "../input/text-buffer.ts"
import { Prefix } from "../quick/prefix.ts"
import { Invalid } from "../values/choice.ts"
import type { TimeFormat } from "../values/time-format.ts"
import { byteOf, findStop, stopsFor } from "./find-stop.ts"
import type { Table } from "./table.ts"
import { findClosingQuote } from "./text-cell.ts"

const DATE = /^\d\d?([-/.])\d\d?\1\d{1,4}(?!\d)/

/**
 * For looking ahead. It may take twelve days of rows to show whether the day or the month comes first, and only the
 * first row of each day has anything to show, so this passes the others.
 */
export class SameDate {
  private date: Prefix | undefined = undefined
  private readonly delimiter: number
  private readonly index: number

  constructor(
    private readonly text: TextBuffer,
    { layout, indexes }: Table,
    n: number,
    private readonly times: TimeFormat,
  ) {
    this.delimiter = byteOf(layout.delimiter)
    this.index = layout.gap === undefined ? indexes[n]![0]! : -1
  }

  /** Takes a cell from which the column has just learnt. */
  note(cell: string): void {
    const date = DATE.exec(cell)?.[0]
    this.date = date === undefined || this.times.examine(cell.trim()) instanceof Invalid ? undefined : Prefix.of(date)
  }

  /** Passes the ordinary rows that have arrived and have the same date, up to the offset `limit`. */
  passRows(limit: number): void {
    const { text, date } = this
    if (date === undefined) return
    for (let end; text.start < text.endOfLines && text.offset < limit && (end = this.endOfRow(date)) >= 0;) {
      text.passLineBreak(end)
    }
  }

  private endOfRow(date: Prefix): number {
    const { delimiter } = this
    const { bytes, view, start } = this.text
    const stops = stopsFor(delimiter)
    for (let index = 0, at = start; ; index++, at++) {
      const isQuoted = bytes[at] === QUOTE
      if (isQuoted) at++
      if (index === this.index && (!date.isAt(view, at) || isDigit(bytes[(at += date.length)]!))) return -1
      at = isQuoted ? findClosingQuote(bytes, view, at) : findStop(view, at, stops)
      if (isQuoted && bytes[at++] !== QUOTE) return -1
      if (bytes[at] !== delimiter) return this.index >= 0 && (bytes[at] === LF || bytes[at] === CR) ? at : -1
    }
  }
}
