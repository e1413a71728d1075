import * as ascii from "../ascii.ts"
import type { Column } from "../columns/column.ts"
import type { Cell } from "../quick/cell.ts"
import { ColumnStrings, type Strings } from "../quick/strings.ts"
import { findStop, IN_QUOTES } from "./find-stop.ts"

const { QUOTE, SPACE } = ascii

/** The index of the quote that closes a cell, or else of the control character that cuts the search short. */
export function findClosingQuote(bytes: Buffer, view: DataView, at: number): number {
  at = findStop(view, at, IN_QUOTES)
  while (bytes[at] === QUOTE && bytes[at + 1] === QUOTE) at = findStop(view, at + 2, IN_QUOTES)
  return at
}

const unescape = (text: string): string => text.replaceAll('""', '"')

/** The text of a CSV cell, in quotes or not. */
export class TextCell implements Cell {
  value: string | null = null
  private readonly strings: ColumnStrings
  /** Whether the text may not be the value as it stands. */
  private readonly isTidied: boolean
  private escaped: ColumnStrings | undefined = undefined

  constructor(
    readonly column: Column,
    private readonly source: Strings,
    private readonly stops: number,
  ) {
    this.strings = new ColumnStrings(source)
    this.isTidied = column.type === "string"
  }

  catchUp(): void {}

  scan(bytes: Buffer, view: DataView, start: number): number {
    if (bytes[start] === QUOTE) return this.scanQuoted(bytes, view, start + 1)
    const end = findStop(view, start, this.stops)
    const value = this.bare(bytes, view, start, end)
    if (value === undefined) return -1
    this.value = value
    return end
  }

  /** The value of a cell that is not in quotes, or `undefined` if it is declined. */
  bare(bytes: Buffer, view: DataView, start: number, end: number): string | null | undefined {
    const text = this.strings.get(view, start, end)
    const mayDiffer =
      this.isTidied && (bytes[start] === SPACE || end === start || bytes[end - 1] === SPACE || this.column.isOptional)
    return mayDiffer && text !== undefined ? (this.column.readStrictly(text, false) as string | null) : text
  }

  private scanQuoted(bytes: Buffer, view: DataView, start: number): number {
    const stop = findStop(view, start, IN_QUOTES)
    const end = bytes[stop + 1] === QUOTE ? findClosingQuote(bytes, view, stop) : stop
    if (bytes[end] !== QUOTE) return -1
    const strings = end === stop ? this.strings : (this.escaped ??= new ColumnStrings(this.source, unescape))
    const text = strings.get(view, start, end)
    if (text === undefined) return -1
    this.value = this.column.isOptional ? (this.column.readStrictly(text, true) as string | null) : text
    return end + 1
  }
}
