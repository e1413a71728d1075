import { CR, LF, QUOTE, SPACE, TAB } from "../ascii.ts"
import type { Charset } from "../input/charset.ts"
import type { TextBuffer } from "../input/text-buffer.ts"
import type { Waiting } from "../input/waiting.ts"
import { findStop, IN_QUOTES, stopsFor } from "./find-stop.ts"

/** Where in a cell the splitter is. Spaces may stand before an opening quote and after a closing one. */
type Within = "start" | "plain" | "quotes" | "quote in quotes" | "after quotes"

export type Split = "row" | "malformed" | "overlong" | "end"

const MOST_CELLS = 1_000_000

/**
 * Finds the cells of the row at the start of a buffer, whatever is in them, and leaves the row unread until `pass`.
 * Places are relative to the buffer's `start`, and each byte is looked at once however the row arrives.
 */
export class Splitter {
  count = 0
  /** The row's length, without its line break. A malformed row ends with the line on which the faulty cell began. */
  length = 0
  /** What is wrong with a malformed row, in the cell at `count`. */
  fault = ""
  private readonly starts: Array<number> = []
  private readonly ends: Array<number> = []
  private readonly quoted: Array<boolean> = []
  private within: Within = "start"
  private cellStart = 0
  private cellEnd = 0
  /** The line breaks inside quotes: in the finished cells, and in this one. */
  private breaks = 0
  private breaksInCell = 0

  constructor(
    private readonly text: TextBuffer,
    private readonly charset: Charset,
    readonly delimiter: number,
    private readonly maxRowBytes: number,
  ) {}

  /** Splits the row that starts `from` bytes into the buffer. Unless `patient`, one that has not arrived is the end. */
  *split(from = 0, patient = true): Waiting<Split> {
    const { text } = this
    this.count = this.breaks = this.breaksInCell = 0
    this.length = this.cellStart = from
    this.within = "start"
    this.fault = ""
    while (!this.advance()) {
      if (this.length - from > this.maxRowBytes) return "overlong"
      if (text.ended) {
        if (this.length === from) return "end"
        if (this.isInQuotes) this.fault = "a quote is opened and never closed."
        else this.endCell(this.length)
        break
      }
      if (!patient) return "end"
      yield* text.more()
    }
    if (this.length - from > this.maxRowBytes) return "overlong"
    if (this.fault === "") return "row"
    if (!patient && text.findLineBreak(text.start + this.cellStart) === text.end) return "end"
    this.length = yield* text.measureLine(from + this.maxRowBytes, this.cellStart)
    return this.length - from > this.maxRowBytes ? "overlong" : "malformed"
  }

  get isInQuotes(): boolean {
    return this.within === "quotes"
  }

  /** Moves past a row, well formed or not. */
  pass(): void {
    this.text.line += this.breaks
    this.text.passLineBreak(this.text.start + this.length)
  }

  /** Moves past an overlong row, to the end of the line on which its last cell began. */
  *drop(): Waiting<void> {
    this.text.line += this.breaks
    this.text.start += this.cellStart
    yield* this.text.dropLine()
  }

  /** The exact text of a cell, or `undefined` if it is not in the input's encoding. */
  cell(index: number): string | undefined {
    const { bytes, start } = this.text
    const text = this.charset.decode(bytes, start + this.starts[index]!, start + this.ends[index]!)
    return this.quoted[index] ? text?.replaceAll('""', '"') : text
  }

  /** A cell as well as it can be made out, without the spaces around it. It settles no encoding. */
  glance(index: number): string {
    const { bytes, start } = this.text
    const text = this.charset.show(bytes, start + this.starts[index]!, start + this.ends[index]!)
    return (this.quoted[index] ? text.replaceAll('""', '"') : text).trim()
  }

  isQuoted(index: number): boolean {
    return this.quoted[index]!
  }

  isBlank(index: number): boolean {
    const { bytes, start } = this.text
    for (let at = start + this.starts[index]!; at < start + this.ends[index]!; at++) {
      if (bytes[at] !== SPACE && bytes[at] !== TAB) return false
    }
    return true
  }

  /** Whether a space follows every delimiter. */
  isPadded(): boolean {
    const { bytes, start } = this.text
    const starts = this.starts.slice(1, this.filled())
    return starts.length > 0 && starts.every((at, n) => bytes[start + at - (this.quoted[n + 1] ? 2 : 0)] === SPACE)
  }

  /** The number of cells before the blank ones at the end. Quotes make a cell count, unless `evenQuoted`. */
  filled(evenQuoted = false): number {
    let count = this.count
    while (count > 0 && (evenQuoted || !this.quoted[count - 1]) && this.isBlank(count - 1)) count--
    return count
  }

  /** Whether there is a cell for each of the header's names, and nothing but blanks beyond its width. */
  fits({ names, width }: { readonly names: ReadonlyArray<string>; readonly width: number }): boolean {
    return this.count >= names.length && (this.count <= width || this.filled(true) <= width)
  }

  /** Goes through the bytes that have arrived, and tells whether it came to the row's end or to a fault. */
  private advance(): boolean {
    const { bytes, view, start, end } = this.text
    const { delimiter } = this
    const stops = stopsFor(delimiter)
    let at = start + this.length
    for (; at < end; at++) {
      if (this.within === "plain" || this.within === "quotes") {
        at = findStop(view, at, this.within === "plain" ? stops : IN_QUOTES)
        if (at === end) break
      }
      const byte = bytes[at]!
      if (this.within === "quotes") {
        if (byte === QUOTE) {
          this.within = "quote in quotes"
          this.cellEnd = at - start
        } else if (byte === CR || (byte === LF && bytes[at - 1] !== CR)) this.breaksInCell++
      } else if (byte === delimiter) {
        this.endCell(at - start)
        if (this.count === MOST_CELLS) this.fault = `the row has more than ${MOST_CELLS} cells.`
        if (this.fault !== "") break
      } else if (byte === LF || byte === CR) {
        this.endCell(at - start, true)
        break
      } else if (byte === QUOTE ? !this.meetQuote(at - start) : !this.meetOther(byte)) break
    }
    this.length = at - start
    return at < end
  }

  private meetQuote(at: number): boolean {
    if (this.within === "start") this.cellStart = at + 1
    else if (this.within !== "quote in quotes") return this.strayQuote()
    this.within = "quotes"
    return true
  }

  private meetOther(byte: number): boolean {
    if (this.within === "plain") return true
    const isSpace = byte === SPACE || byte === TAB
    if (this.within === "start") this.within = isSpace ? "start" : "plain"
    else if (isSpace) this.within = "after quotes"
    else return this.strayQuote()
    return true
  }

  private strayQuote(): false {
    this.fault = "there is a stray quote. A cell that holds quotes must be in quotes, with its own doubled."
    return false
  }

  private endCell(at: number, isLast = false): void {
    const index = this.count++
    const isQuoted = this.within !== "start" && this.within !== "plain"
    this.starts[index] = this.cellStart
    this.ends[index] = isQuoted ? this.cellEnd : at
    this.quoted[index] = isQuoted
    this.breaks += this.breaksInCell
    this.breaksInCell = 0
    this.cellStart = isLast ? at : at + 1
    this.within = "start"
  }
}
