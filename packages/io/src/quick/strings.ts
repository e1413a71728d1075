import { isAscii } from "node:buffer"
import type { Charset } from "../input/charset.ts"
import type { TextBuffer } from "../input/text-buffer.ts"
import { LONGEST, StringTable } from "./string-table.ts"

/** A string that is cut from another keeps all of that alive, so this is the most that one cell can hold on to. */
const WINDOW_BYTES = 4096

/** Makes the strings of one reader. To cut a cell from a longer string costs a fifth of decoding it. */
export class Strings {
  readonly table = new StringTable()
  private second: StringTable | undefined = undefined
  private window = ""
  private from = 0
  private to = 0
  private isAscii = false

  constructor(
    private readonly text: TextBuffer,
    private readonly charset: Charset,
  ) {}

  /** For the cells that have escapes, which most files never have. */
  get tableOfEscaped(): StringTable {
    return (this.second ??= new StringTable())
  }

  /** Must be called whenever the buffer may have moved its bytes. */
  forget(): void {
    this.to = 0
  }

  /** The text from `start` to `end`, or `undefined` if its encoding is in question. */
  cut(start: number, end: number): string | undefined {
    if (end > this.to || start < this.from) {
      if (end - start > WINDOW_BYTES / 4) return this.decode(start, end)
      this.moveTo(start)
    }
    if (!this.isAscii && !this.hasOnlyAscii(start, end)) return this.decode(start, end)
    return this.window.substring(start - this.from, end - this.from)
  }

  /** As `cut`, for a string that keeps nothing else alive. */
  decode(start: number, end: number): string | undefined {
    return this.charset.decodeIfSettled(this.text.bytes, start, end)
  }

  private moveTo(start: number): void {
    const { bytes, end } = this.text
    this.from = start
    this.to = Math.min(start + WINDOW_BYTES, end)
    this.window = bytes.toString("latin1", start, this.to)
    this.isAscii = isAscii(bytes.subarray(start, this.to))
  }

  private hasOnlyAscii(start: number, end: number): boolean {
    const { bytes } = this.text
    let bits = 0
    for (let at = start; at < end; at++) bits |= bytes[at]!
    return bits < 0x80
  }
}

/** The engine's one copy of a string, which a `Map` tells from the others by its address. */
const intern = (text: string): string => Object.keys({ [text]: 0 })[0]!

/** A hit earns a column one credit, and a miss costs it two. */
const MOST_CREDIT = 8192
/** How many cells a column with no credit goes without the table. It is tried again after twice as many each time. */
const FIRST_PAUSE = 500_000

/** The strings of one column. Those that repeat come from the table, for as long as most of them do. */
export class ColumnStrings {
  private credit = MOST_CREDIT
  private pause = FIRST_PAUSE
  private readonly table: StringTable

  /** `unescape` is for a column's cells that have escapes. */
  constructor(
    private readonly strings: Strings,
    private readonly unescape?: (text: string) => string,
  ) {
    this.table = unescape === undefined ? strings.table : strings.tableOfEscaped
  }

  /** The text from `start` to `end`, or `undefined` if its encoding is in question. */
  get(view: DataView, start: number, end: number): string | undefined {
    if (this.credit <= 0) {
      if (--this.credit < -this.pause) this.tryAgain()
    } else if (end - start <= LONGEST) {
      const known = this.table.find(view, start, end)
      if (known === undefined) return this.add(view, start, end)
      if (this.credit < MOST_CREDIT) this.credit++
      return known
    }
    const text = this.strings.cut(start, end)
    return this.unescape === undefined ? text : this.plain(text)
  }

  private tryAgain(): void {
    this.credit = MOST_CREDIT
    this.pause *= 2
  }

  private add(view: DataView, start: number, end: number): string | undefined {
    this.credit -= 2
    const text = this.plain(this.strings.decode(start, end))
    if (text !== undefined) this.table.addLast(view, start, end, intern(text))
    return text
  }

  private plain(text: string | undefined): string | undefined {
    return this.unescape === undefined || text === undefined ? text : this.unescape(text)
  }
}
