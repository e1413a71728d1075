import { END, WAIT } from "@millrace/stream/internal"
import { Invalid } from "../values/choice.ts"
import { Reader } from "./reader.ts"
import type { Waiting } from "./waiting.ts"

/** Reads rows that are one line each. A line ends with LF, CRLF or CR. */
export abstract class LineReader<A> extends Reader<A> {
  /** The row in a line that ends at `end`, or `undefined` if it is to be passed over. */
  protected abstract parse(line: string, end: number): A | Invalid | undefined

  protected override readQuickly(): A | undefined {
    const { text } = this
    if (text.start >= text.endOfLines) return undefined
    const end = text.findLineBreak(text.start)
    if (end - text.start > this.settings.maxRowBytes) return undefined
    const row = this.rowUpTo(end)
    if (row === undefined || row instanceof Invalid) return undefined
    text.passLineBreak(end)
    return row
  }

  protected *read(): Waiting<A | typeof END> {
    const { text } = this
    for (;;) {
      const length = yield* text.measureLine(this.settings.maxRowBytes)
      if (length === 0 && text.start === text.end) return END
      if (length > this.settings.maxRowBytes) {
        yield* this.rejectOverlong()
        yield* this.drop(text.dropLine())
      } else {
        const row = this.rowUpTo(text.start + length)
        if (row instanceof Invalid) yield* this.reject(text.start + length, row.detail)
        text.passLineBreak(text.start + length)
        if (row !== undefined && !(row instanceof Invalid)) return row
      }
      if (this.run.mustYield()) yield WAIT
    }
  }

  private rowUpTo(end: number): A | Invalid | undefined {
    const line = this.charset.decode(this.text.bytes, this.text.start, end)
    return line === undefined ? new Invalid(this.charset.complaint) : this.parse(line, end)
  }
}
