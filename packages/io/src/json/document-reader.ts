import { WAIT } from "@millrace/stream/internal"
import {
  CLOSE_ARRAY,
  CLOSE_OBJECT,
  COLON,
  COMMA,
  CR,
  LF,
  OPEN_ARRAY,
  OPEN_OBJECT,
  QUOTE,
  SPACE,
  TAB,
} from "../ascii.ts"
import { excerpt, FormatError } from "../errors.ts"
import { fail, type Waiting } from "../input/waiting.ts"
import { Invalid } from "../values/choice.ts"
import { nameSlip, TRAILING_COMMA, ValueParser } from "./parse.ts"
import { RowReader } from "./row-reader.ts"
import { MOST_DEPTH, TOO_DEEP, ValueScanner } from "./scanner.ts"

/** An array or object that has been entered and not yet left. */
interface Container {
  readonly isObject: boolean
  members: number
}

export const NOTHING = -1

/** For what is checked and thrown away, where rounding is no loss. */
const checker = new ValueParser(false, () => {})

/** Walks through JSON in which line breaks mean nothing. Subclasses say which values are the rows. */
export abstract class DocumentReader extends RowReader {
  private readonly scanner = new ValueScanner(this.text)
  protected readonly open: Array<Container> = []
  /** Whether the scanner has come to the end of its value. */
  private isWhole = false

  /** The bracket that ends the innermost container. */
  private get closer(): number {
    return this.open.at(-1)!.isObject ? CLOSE_OBJECT : CLOSE_ARRAY
  }

  /** Enters the next value, if it is an array or an object. */
  protected *enter(): Waiting<boolean> {
    const first = yield* this.expectMore()
    if (first !== OPEN_ARRAY && first !== OPEN_OBJECT) return false
    if (this.open.push({ isObject: first === OPEN_OBJECT, members: 0 }) > MOST_DEPTH) this.refuse(TOO_DEEP)
    this.text.start++
    return true
  }

  /** Moves to the next value of the innermost container, and gives its key or index. At the end, it leaves the container. */
  protected *nextMember(): Waiting<string | undefined> {
    const container = this.open.at(-1)!
    if ((yield* this.expectMore()) === this.closer) {
      this.text.start++
      return void this.open.pop()
    }
    const index = container.members++
    if (index > 0) yield* this.expect(COMMA, container.isObject ? '"," or "}"' : '"," or "]"')
    if (!container.isObject) return String(index)
    if ((yield* this.expectMore()) !== QUOTE) this.unexpected("a key in double quotes", true)
    const key = (yield* this.readPlain()) as string
    yield* this.expect(COLON, '":"')
    return key
  }

  protected *passValue(): Waiting<void> {
    const depth = this.open.length
    if (yield* this.enter()) yield* this.leaveUntil(depth)
    else yield* this.readPlain()
    if (this.run.mustYield()) yield WAIT
  }

  private *leaveUntil(depth: number): Waiting<void> {
    while (this.open.length > depth) {
      if ((yield* this.nextMember()) !== undefined && !(yield* this.enter())) yield* this.readPlain()
      if (this.run.mustYield()) yield WAIT
    }
  }

  /** A value that is no row, so that a fault in it is a fault of the whole. */
  private *readPlain(): Waiting<unknown> {
    if (!(yield* this.scanValue())) this.refuse(`a value is longer than maxRowBytes (${this.settings.maxRowBytes}).`)
    const value = this.parseScanned(checker)
    if (value instanceof Invalid) this.refuse(value.detail)
    this.scanner.pass()
    return value
  }

  /** `undefined` for a bad row that is read past. */
  protected *readRow(): Waiting<unknown> {
    const { scanner } = this
    if (yield* this.scanValue()) {
      const row = yield* this.rowOf(this.parseScanned(this.parser), scanner.length)
      scanner.pass()
      return row
    }
    yield* this.rejectOverlong()
    for (scanner.pass(); !this.isWhole; scanner.pass()) yield* this.scanFurther()
    return undefined
  }

  /** Scans the next value, and tells whether it is within `maxRowBytes`. */
  private *scanValue(): Waiting<boolean> {
    const { scanner, settings } = this
    yield* this.expectMore()
    scanner.begin(this.open.length)
    this.scanArrived()
    while (!this.isWhole && scanner.length <= settings.maxRowBytes) yield* this.scanFurther()
    if (scanner.length === 0) this.unexpected("a value", this.open.at(-1)?.isObject === false)
    return scanner.length <= settings.maxRowBytes
  }

  private *scanFurther(): Waiting<void> {
    if (!this.text.ended) {
      yield* this.text.more()
      this.scanArrived()
    } else if (this.open.length === 0 && this.scanner.isBare) this.isWhole = true
    else this.cutShort()
  }

  private scanArrived(): void {
    const scan = this.scanner.advance(this.text.end)
    if (scan === "too deep") this.refuse(TOO_DEEP)
    if (scan === "broken string") this.refuse("a string is not closed on its line.", this.scanner.breaks)
    this.isWhole = scan === "whole"
  }

  private parseScanned(parser: ValueParser): unknown {
    const { bytes, start } = this.text
    const json = this.charset.decode(bytes, start, start + this.scanner.length)
    return json === undefined ? new Invalid(this.charset.complaint) : parser.parse(json)
  }

  /** Passes white space, and gives the next byte, or `NOTHING`. */
  protected *peek(): Waiting<number> {
    const { text } = this
    for (;;) {
      while (text.start < text.end) {
        const byte = text.bytes[text.start]!
        if (byte === SPACE || byte === TAB) text.start++
        else if (byte === LF || byte === CR) text.passLineBreak(text.start)
        else return byte
      }
      if (text.ended) return NOTHING
      yield* text.more()
    }
  }

  protected *expectMore(): Waiting<number> {
    const byte = yield* this.peek()
    return byte === NOTHING ? this.cutShort() : byte
  }

  private *expect(byte: number, name: string): Waiting<void> {
    if ((yield* this.expectMore()) !== byte) this.unexpected(name)
    this.text.start++
  }

  protected upcoming(): string {
    return excerpt(this.upcomingText())
  }

  /** What to add to an error about the upcoming text. */
  protected slip(): string {
    return nameSlip(this.upcomingText())
  }

  private upcomingText(): string {
    const { bytes, start } = this.text
    return this.charset.show(bytes, start, Math.min(this.text.findLineBreak(start), start + 40))
  }

  private unexpected(expected: string, mayFollowComma = false): never {
    const slip = mayFollowComma && this.text.bytes[this.text.start] === this.closer ? ` ${TRAILING_COMMA}` : this.slip()
    return this.refuse(`the JSON has ${this.upcoming()} where ${expected} must come.${slip}`)
  }

  private cutShort(): never {
    return this.refuse("the JSON is cut short.")
  }

  protected refuse(detail: string, linesOn = 0): never {
    return fail(new FormatError({ file: this.file, line: this.text.line + linesOn, detail }))
  }
}
