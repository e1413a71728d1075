import { END, type Run, WAIT } from "@millrace/stream/internal"
import { COLON, COMMA, CR, LF, QUOTE, SPACE, TAB } from "../ascii.ts"
import { excerpt, FormatError } from "../errors.ts"
import type { Source } from "../input/input.ts"
import type { ReadSettings } from "../input/options.ts"
import { Reader } from "../input/reader.ts"
import { fail, type Waiting } from "../input/waiting.ts"
import { Invalid } from "../values/choice.ts"
import { CLOSE_ARRAY, CLOSE_OBJECT, MOST_DEPTH, OPEN_ARRAY, OPEN_OBJECT, TOO_DEEP, ValueScanner } from "./scanner.ts"
import { parseValue } from "./value.ts"

export interface JsonSettings extends ReadSettings {
  /** The keys and indices that lead to the container. */
  readonly path: ReadonlyArray<string>
  /** Whether that is an object, whose entries are the rows. */
  readonly entries: boolean
}

/** An array or object that has been entered and not yet left. */
interface Container {
  readonly isObject: boolean
  members: number
}

const NOTHING = -1
const MOST_KEYS_LISTED = 20

/** Reads the members of one array or object in a JSON document. All else is checked, and none of it is held. */
export class JsonReader extends Reader<unknown> {
  private readonly scanner = new ValueScanner(this.text)
  private readonly open: Array<Container> = []
  /** Whether the scanner has come to the end of its value. */
  private isWhole = false

  constructor(
    source: Source,
    protected override readonly settings: JsonSettings,
    run: Run,
  ) {
    super(source, settings, run)
  }

  protected *read(): Waiting<unknown> {
    if (this.open.length === 0) yield* this.descend()
    for (let key; (key = yield* this.nextMember()) !== undefined;) {
      const value = yield* this.readRow()
      if (value !== undefined) return this.settings.entries ? [key, value] : value
      if (this.run.mustYield()) yield WAIT
    }
    yield* this.leaveUntil(0)
    if ((yield* this.peek()) === NOTHING) return END
    return this.refuse(`${this.upcoming()} follows the end of the JSON. For one value a line, use Ndjson.read.`)
  }

  private *descend(): Waiting<void> {
    const { path, entries } = this.settings
    if ((yield* this.peek()) === NOTHING) this.refuse("the input is empty.")
    for (const [depth, wanted] of path.entries()) {
      const where = nameOf(path.slice(0, depth))
      if (!(yield* this.enter())) this.refuse(`${where} is ${this.upcoming()}, which has no ${excerpt(wanted)} in it.`)
      const seen: Array<string> = []
      for (let key; (key = yield* this.nextMember()) !== wanted;) {
        if (key === undefined)
          this.refuse(`${where} has no ${excerpt(wanted)}. It has ${seen.join(", ") || "nothing"}.`)
        if (seen.length <= MOST_KEYS_LISTED) seen.push(seen.length === MOST_KEYS_LISTED ? "…" : excerpt(key))
        yield* this.passValue()
      }
    }
    const first = yield* this.expectMore()
    if (first === (entries ? OPEN_OBJECT : OPEN_ARRAY)) return void (yield* this.enter())
    const other = entries
      ? "an array. Use Json.readArray"
      : "an object. Use Json.readEntries, or Ndjson.read for one a line"
    const isOther = first === OPEN_ARRAY || first === OPEN_OBJECT
    const found = isOther ? `${other}, or set path` : `${this.upcoming()}, not ${entries ? "an object" : "an array"}`
    this.refuse(`${nameOf(path)} is ${found}.`)
  }

  /** Enters the next value, if it is an array or an object. */
  private *enter(): Waiting<boolean> {
    const first = yield* this.expectMore()
    if (first !== OPEN_ARRAY && first !== OPEN_OBJECT) return false
    if (this.open.push({ isObject: first === OPEN_OBJECT, members: 0 }) > MOST_DEPTH) this.refuse(TOO_DEEP)
    this.text.start++
    return true
  }

  /** Moves to the next value of the innermost container, and gives its key or index. At the end, it leaves the container. */
  private *nextMember(): Waiting<string | undefined> {
    const container = this.open.at(-1)!
    const closer = container.isObject ? CLOSE_OBJECT : CLOSE_ARRAY
    if ((yield* this.expectMore()) === closer) {
      this.text.start++
      return void this.open.pop()
    }
    const index = container.members++
    if (index > 0) yield* this.expect(COMMA, container.isObject ? '"," or "}"' : '"," or "]"')
    if (!container.isObject) return String(index)
    if ((yield* this.expectMore()) !== QUOTE) this.unexpected("a key in double quotes")
    const key = (yield* this.readPlain()) as string
    yield* this.expect(COLON, '":"')
    return key
  }

  private *passValue(): Waiting<void> {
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
    const value = this.parseScanned()
    if (value instanceof Invalid) this.refuse(value.detail)
    this.scanner.pass()
    return value
  }

  /** `undefined` for a bad row that is read past. */
  private *readRow(): Waiting<unknown> {
    const { scanner, text } = this
    if (yield* this.scanValue()) {
      const value = this.parseScanned()
      if (value instanceof Invalid) yield* this.reject(text.start + scanner.length, value.detail)
      scanner.pass()
      return value instanceof Invalid ? undefined : value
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
    if (scanner.length === 0) this.unexpected("a value")
    return scanner.length <= settings.maxRowBytes
  }

  private *scanFurther(): Waiting<void> {
    if (this.text.ended) this.cutShort()
    yield* this.text.more()
    this.scanArrived()
  }

  private scanArrived(): void {
    const scan = this.scanner.advance(this.text.end)
    if (scan === "too deep") this.refuse(TOO_DEEP)
    if (scan === "broken string") this.refuse("a string is not closed on its line.", this.scanner.breaks)
    this.isWhole = scan === "whole"
  }

  private parseScanned(): unknown {
    const { bytes, start } = this.text
    const json = this.charset.decode(bytes, start, start + this.scanner.length)
    return json === undefined ? new Invalid(this.charset.complaint) : parseValue(json)
  }

  /** Passes white space, and gives the next byte, or `NOTHING`. */
  private *peek(): Waiting<number> {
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

  private *expectMore(): Waiting<number> {
    const byte = yield* this.peek()
    return byte === NOTHING ? this.cutShort() : byte
  }

  private *expect(byte: number, name: string): Waiting<void> {
    if ((yield* this.expectMore()) !== byte) this.unexpected(name)
    this.text.start++
  }

  private upcoming(): string {
    const { bytes, start } = this.text
    return excerpt(this.charset.show(bytes, start, Math.min(this.text.findLineBreak(start), start + 40)))
  }

  private unexpected(expected: string): never {
    return this.refuse(`the JSON has ${this.upcoming()} where ${expected} must come.`)
  }

  private cutShort(): never {
    return this.refuse("the JSON is cut short.")
  }

  private refuse(detail: string, linesOn = 0): never {
    return fail(new FormatError({ file: this.file, line: this.text.line + linesOn, detail }))
  }
}

function nameOf(path: ReadonlyArray<string>): string {
  return path.length === 0 ? "the top level" : excerpt(path.join("."))
}
