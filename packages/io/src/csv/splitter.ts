import { BACKSLASH, CR, LF, QUOTE, SPACE, TAB } from "../ascii.ts"
import type { Charset } from "../input/charset.ts"
import type { TextBuffer } from "../input/text-buffer.ts"
import type { Waiting } from "../input/waiting.ts"
import { findStop, IN_QUOTES, stopsFor } from "./find-stop.ts"
import { DATA } from "./marks.ts"

/** Where in a cell the splitter is. Spaces may stand before an opening quote and after a closing one. */
type Within = "start" | "plain" | "quotes" | "quote in quotes" | "after quotes"

export type Split = "row" | "malformed" | "overlong" | "end"

/** How a quoted cell holds a quote: doubled as in RFC 4180, or also after a backslash. With `"none"`, no cell is quoted. */
type Quoting = "doubled" | "backslash" | "none"

const MOST_CELLS = 1_000_000
const MOST_BLANKS_PASSED = 1000
const MOST_BYTES_AHEAD = 16 * 1024 * 1024
const LINE_BREAKS = /\r\n?|\n/g
const EQUALS = 0x3d

export const STRAY_QUOTE =
  "there is a stray quote. A cell that contains quotes must be quoted, with each inner quote doubled."

/**
 * Finds the cells of the row at the start of a buffer, whatever is in them, and leaves the row unread until `pass`.
 * Places are relative to the buffer's `start`, and the work is the same however the row arrives.
 */
export class Splitter {
  /** Where the row starts. */
  from = 0
  count = 0
  quoting: Quoting = "doubled"
  /** Whether `following` found nothing but blank lines up to the end of the input. */
  isLast = false
  /** The row's length, without its line break. A malformed row ends with the line on which the faulty cell began. */
  length = 0
  /** What is wrong with a malformed row, in the cell at `count`. */
  fault = ""
  /** Whether it is waiting for more text, within quotes that hold a line break. */
  awaitsQuote = false
  private readonly starts: Array<number> = []
  private readonly ends: Array<number> = []
  private readonly quoted: Array<boolean> = []
  /** The cells with a quote out of place, which are taken to end at the next delimiter. */
  private strays: Array<number> = []
  private within: Within = "start"
  /** Where the cell starts, with its opening quote. */
  private rawStart = 0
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
    /** Where columns are lined up with spaces, the fewest that part two cells. */
    readonly gap?: 1 | 2,
  ) {}

  twin(delimiter = this.delimiter): Splitter {
    const gap = delimiter === this.delimiter ? this.gap : undefined
    return new Splitter(this.text, this.charset, delimiter, this.maxRowBytes, gap)
  }

  /** Splits the row that starts `from` bytes into the buffer. Unless `patient`, one that has not arrived is the end. */
  *split(from = 0, patient = true): Waiting<Split> {
    const split = yield* this.splitAs("doubled", from, patient)
    if (split === "row" && this.swallowsRows()) return yield* this.splitAs("none", from, patient)
    if (split === "end" || (split === "row" && !this.hasStray) || !this.firstLine().includes('\\"')) return split
    const retried = yield* this.splitAs("backslash", from, patient)
    return retried === "row" && !this.hasStray ? retried : yield* this.splitAs("doubled", from, patient)
  }

  /** The next row that is not blank, well formed or not, in a splitter of its own. All stays unread. */
  *following(patient = true, delimiter?: number): Waiting<Splitter | undefined> {
    const next = this.twin(delimiter)
    this.isLast = !this.hasLineBreak
    for (let blanks = 0, end = this.length; !this.isLast && blanks < MOST_BLANKS_PASSED; blanks++, end = next.length) {
      const split = yield* next.split(end + 1, patient)
      if (split === "overlong" || end > MOST_BYTES_AHEAD) break
      if (split === "malformed" || (split === "row" && next.filled() > 0)) return next
      this.isLast = split === "end" || !next.hasLineBreak
    }
    return undefined
  }

  /** Whether the unread text begins with `mark`. It waits for no more than it takes to tell. */
  *beginsWith(mark: string | undefined): Waiting<boolean> {
    if (mark === undefined) return false
    const { text } = this
    const wanted = Buffer.from(mark)
    for (; ; yield* text.more()) {
      const arrived = text.unread.subarray(0, wanted.length)
      if (!arrived.equals(wanted.subarray(0, arrived.length))) return false
      if (arrived.length < wanted.length && text.ended) return false
      if (arrived.length === wanted.length) break
    }
    yield* text.measureLine(this.maxRowBytes)
    return true
  }

  /** Whether the row that was split begins with `mark`. */
  opensWith(mark: string): boolean {
    const { bytes, start } = this.text
    const at = start + this.from
    if (mark < "\x80" && bytes[at] !== mark.charCodeAt(0)) return false
    return bytes.toString(undefined, at, Math.min(start + this.length, at + Buffer.byteLength(mark))) === mark
  }

  /** The number of the line on which the row starts. */
  get line(): number {
    const { bytes, start, line } = this.text
    return line + (bytes.toString("latin1", start, start + this.from).match(LINE_BREAKS)?.length ?? 0)
  }

  /** Whether the row ends in a line break, and not with the input. */
  get hasLineBreak(): boolean {
    return this.text.start + this.length < this.text.end
  }

  get hasStray(): boolean {
    return this.strays.length > 0
  }

  /** Whether a cell has a quote out of place. Between tabs, where most programs quote nothing, it is just text. */
  isStray(index: number): boolean {
    return this.delimiter !== TAB && this.strays.includes(index)
  }

  private *splitAs(quoting: Quoting, from: number, patient: boolean): Waiting<Split> {
    const { text } = this
    this.quoting = quoting
    if (this.hasStray) this.strays = []
    this.count = this.breaks = this.breaksInCell = 0
    this.from = this.length = this.cellStart = this.rawStart = from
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
      this.awaitsQuote = this.isInQuotes && this.breaksInCell > 0
      yield* text.more()
      this.awaitsQuote = false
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
    return this.quoted[index] && text !== undefined ? this.unescape(text) : text
  }

  /** A cell as well as it can be made out, without the spaces around it. It settles no encoding. */
  glance(index: number): string {
    const { bytes, start } = this.text
    const text = this.charset.show(bytes, start + this.starts[index]!, start + this.ends[index]!)
    return (this.quoted[index] ? this.unescape(text) : text).trim()
  }

  /** A glance at each cell before the blank ones at the end. */
  glances(): Array<string> {
    return Array.from({ length: this.filled() }, (_, index) => this.glance(index))
  }

  /** Whether some cell begins like a number or a date. */
  hasData(): boolean {
    for (let index = 0; index < this.count; index++) if (DATA.test(this.glance(index))) return true
    return false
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

  private unescape(text: string): string {
    return this.quoting === "backslash" ? text.replace(/\\(["\\])|"(")/g, "$1$2") : text.replaceAll('""', '"')
  }

  private firstLine(): Buffer {
    const { text } = this
    return text.bytes.subarray(text.start + this.from, text.findLineBreak(text.start + this.from))
  }

  /** Between tabs, one quote may open a cell and another end one further down, by chance. Then each line is a full row. */
  private swallowsRows(): boolean {
    if (this.delimiter !== TAB || this.breaks === 0 || this.count < 2) return false
    const { bytes, start } = this.text
    const text = bytes.toString("latin1", start + this.from, start + this.length)
    const lines = text.split(LINE_BREAKS).flatMap((line) => (line === "" ? [] : [line.split("\t")]))
    if (lines.length < 2 || text.includes('""') || lines.some((cells) => cells.length !== this.count)) return false
    // Two lines of two cells are also what a cell with one line break and one tab looks like.
    return lines.length * this.count > 4 || lines[0]!.some((cell, n) => DATA.test(cell) && DATA.test(lines[1]![n]!))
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
          if (this.quoting === "backslash" && isEscaped(bytes, at)) continue
          this.within = "quote in quotes"
          this.cellEnd = at - start
        } else if (byte === CR || (byte === LF && bytes[at - 1] !== CR)) this.breaksInCell++
      } else if (byte === delimiter) {
        if (this.gap !== undefined && this.within === "start") {
          this.cellStart = this.rawStart = at + 1 - start
          continue
        }
        if (this.gap === 2 && bytes[at - 1] !== SPACE && this.meetOther(byte)) continue
        this.endCell(at - start)
        if (this.count === MOST_CELLS) this.fault = `the row has more than ${MOST_CELLS} cells.`
        if (this.fault !== "") break
      } else if (byte === LF || byte === CR) {
        this.endCell(at - start, true)
        break
      } else if (byte === QUOTE && this.quoting !== "none" ? !this.meetQuote(at - start) : !this.meetOther(byte)) break
    }
    this.length = at - start
    return at < end
  }

  private meetQuote(at: number): boolean {
    // Excel's ="007" keeps a number's zeros.
    const isFormula = at === this.cellStart + 1 && this.text.bytes[this.text.start + at - 1] === EQUALS
    if (this.within === "start" || (this.within === "plain" && isFormula)) this.cellStart = at + 1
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

  /** After a line break in quotes, the opening quote may be the stray one, so there is no telling where the row ends. */
  private strayQuote(): boolean {
    if (this.breaksInCell > 0) {
      this.fault = STRAY_QUOTE
      return false
    }
    if (this.strays.at(-1) !== this.count) this.strays.push(this.count)
    this.cellStart = this.rawStart
    this.within = "plain"
    return true
  }

  private endCell(at: number, isLast = false): void {
    const index = this.count++
    const isQuoted = this.within !== "start" && this.within !== "plain"
    this.starts[index] = this.cellStart
    this.ends[index] = isQuoted ? this.cellEnd : at
    this.quoted[index] = isQuoted
    this.breaks += this.breaksInCell
    this.breaksInCell = 0
    this.cellStart = this.rawStart = isLast ? at : at + 1
    this.within = "start"
  }
}

/** Whether an odd number of backslashes stands before `at`. */
function isEscaped(bytes: Buffer, at: number): boolean {
  let first = at
  while (bytes[first - 1] === BACKSLASH) first--
  return (at - first) % 2 === 1
}
