import { type Cursor, END, WAIT } from "@millrace/stream/internal"
import type { Source } from "../input/input.ts"
import type { Waiting } from "../input/waiting.ts"
import { Invalid } from "../values/choice.ts"
import type { JsonSettings } from "./options.ts"
import { RowReader } from "./row-reader.ts"
import { MOST_DEPTH, TOO_DEEP, ValueScanner } from "./scanner.ts"

const NOT_SPACE = /[^ \t]/

/** Reads NDJSON. */
export class JsonLines extends RowReader {
  private readonly scanner = new ValueScanner(this.text)

  protected override catchUp(isWarm: boolean): void {
    if (isWarm) this.warm(false)
    super.catchUp(isWarm)
  }

  protected override readQuickly(): unknown {
    return this.fields === undefined ? this.readValue() : this.quick?.read()
  }

  private readValue(): unknown {
    const { text } = this
    if (text.start >= text.endOfLines) return undefined
    const end = text.findLineBreak(text.start)
    if (end - text.start > this.settings.maxRowBytes) return undefined
    const value = this.valueUpTo(end)
    if (value === undefined || value instanceof Invalid) return undefined
    text.passLineBreak(end)
    return value
  }

  protected *read(): Waiting<unknown> {
    const { text } = this
    const { maxRowBytes } = this.settings
    for (;;) {
      const length = yield* text.measureLine(maxRowBytes)
      if (length === 0 && text.start === text.end) return END
      if (length <= maxRowBytes) {
        const value = this.valueUpTo(text.start + length)
        const row = value === undefined ? undefined : yield* this.rowOf(value, length)
        text.passLineBreak(text.start + length)
        if (row !== undefined) return row
      } else {
        yield* this.rejectOverlong()
        yield* this.drop(text.dropLine())
      }
      if (this.run.mustYield()) yield WAIT
    }
  }

  protected readerOf(source: Source, settings: JsonSettings): Cursor<unknown> {
    return new JsonLines(source, settings, this.run)
  }

  /** The value in the line that ends at `end`: an `Invalid` if it has none, and `undefined` if it is blank. */
  private valueUpTo(end: number): unknown {
    const line = this.charset.decode(this.text.bytes, this.text.start, end)
    if (line === undefined) return new Invalid(this.charset.complaint)
    const indent = line.search(NOT_SPACE)
    if (indent < 0) return undefined
    if (line.length > MOST_DEPTH) {
      this.scanner.begin(0, indent)
      if (this.scanner.advance(end) === "too deep") return new Invalid(TOO_DEEP)
    }
    const value = this.parser.parse(line)
    return value instanceof Invalid ? new Invalid(value.detail + adviceOn(line.trim(), this.text.line)) : value
  }
}

function adviceOn(line: string, number: number): string {
  if (number === 1 && line.startsWith("[")) return " If the input is one array, use Json.readArray."
  if (/^\{.*\},$/.test(line)) return " NDJSON has no comma between its lines."
  const isNoWholeValue = line === "{" || /^\{.*\}\s*\{/.test(line)
  return isNoWholeValue ? " If values span lines or share them, use Json.readValues." : ""
}
