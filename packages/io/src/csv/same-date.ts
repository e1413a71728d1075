import { CR, isDigit, LF, QUOTE } from "../ascii.ts"
import type { TextBuffer } from "../input/text-buffer.ts"
import { Invalid } from "../values/choice.ts"
import type { TimeFormat } from "../values/time-format.ts"
import { byteOf, findStop, IN_QUOTES, stopsFor } from "./find-stop.ts"
import type { Table } from "./table.ts"

const DATE = /^\d\d?([-/.])\d\d?\1\d{1,4}(?!\d)/

/**
 * For looking ahead. It may take twelve days of rows to show whether the day or the month comes first, and only the
 * first row of each day has anything to show, so this passes the others.
 */
export class SameDate {
  private date: Buffer | undefined = undefined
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
    this.date = date === undefined || this.times.examine(cell.trim()) instanceof Invalid ? undefined : Buffer.from(date)
  }

  /** Passes the ordinary rows that have arrived and have the same date, up to the offset `limit`. */
  passRows(limit: number): void {
    const { text, date } = this
    if (date === undefined) return
    for (let end; text.start < text.endOfLines && text.offset < limit && (end = this.endOfRow(date)) >= 0;) {
      text.passLineBreak(end)
    }
  }

  private endOfRow(date: Buffer): number {
    const { delimiter } = this
    const { bytes, view, start } = this.text
    const stops = stopsFor(delimiter)
    for (let index = 0, at = start; ; index++, at++) {
      const isQuoted = bytes[at] === QUOTE
      if (isQuoted) at++
      if (index === this.index && (!begins(bytes, at, date) || isDigit(bytes[(at += date.length)]!))) return -1
      at = isQuoted ? findClosingQuote(bytes, view, at) : findStop(view, at, stops)
      if (isQuoted && bytes[at++] !== QUOTE) return -1
      if (bytes[at] !== delimiter) return this.index >= 0 && (bytes[at] === LF || bytes[at] === CR) ? at : -1
    }
  }
}

function begins(bytes: Buffer, at: number, date: Buffer): boolean {
  for (let n = 0; n < date.length; n++) if (bytes[at + n] !== date[n]) return false
  return true
}

/** The index of the quote that closes a cell, or else of the control character that cuts the search short. */
function findClosingQuote(bytes: Buffer, view: DataView, at: number): number {
  at = findStop(view, at, IN_QUOTES)
  while (bytes[at] === QUOTE && bytes[at + 1] === QUOTE) at = findStop(view, at + 2, IN_QUOTES)
  return at
}
