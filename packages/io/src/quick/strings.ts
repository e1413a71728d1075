import { isAscii } from "node:buffer"
import type { Charset } from "../input/charset.ts"
import type { TextBuffer } from "../input/text-buffer.ts"

/** A string that is cut from another keeps all of that alive, so this is the most that one cell can hold on to. */
const WINDOW_BYTES = 4096

/** Makes the strings of one reader. To cut a cell from a longer string costs a fifth of decoding it. */
export class Strings {
  private window = ""
  private from = 0
  private to = 0
  private isAscii = false

  constructor(
    private readonly text: TextBuffer,
    private readonly charset: Charset,
  ) {}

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
    this.isAscii = isAscii(new Uint8Array(bytes.buffer, bytes.byteOffset + start, this.to - start))
  }

  private hasOnlyAscii(start: number, end: number): boolean {
    const { bytes } = this.text
    let bits = 0
    for (let at = start; at < end; at++) bits |= bytes[at]!
    return bits < 0x80
  }
}
