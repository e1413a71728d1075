import * as ascii from "../ascii.ts"
import type { Blocks } from "./blocks.ts"
import type { Waiting } from "./waiting.ts"

const { CR, LF } = ascii

/** A place between two rows. */
export interface TextPosition {
  /** In bytes, once the input is decompressed, rid of its byte-order mark and, if need be, turned into UTF-8. */
  readonly offset: number
  /** The number of the line that starts there. */
  readonly line: number
  /** Whether the last line ended in a CR that may yet prove to be half of a CRLF. */
  readonly afterCr: boolean
}

export const BEGINNING: TextPosition = { offset: 0, line: 1, afterCr: false }

/** Room after the data, so that scanners may load whole words without asking where it ends. */
const PADDING = 64

/**
 * The bytes that have arrived and are not yet parsed, in one piece, from `start` to `end`. The byte at `end` is zero,
 * which stops every scanner, so hot loops need no test for the end.
 */
export class TextBuffer {
  bytes: Buffer = Buffer.alloc(PADDING)
  view: DataView = viewOf(this.bytes)
  start = 0
  end = 0
  /** Just after the last line break that has arrived. A row that starts here or later is not whole yet. */
  endOfLines = 0
  line = 1
  /** Whether nothing will follow `end`. */
  ended = false
  /** The offset of `bytes[0]` in the whole text. */
  private base = 0
  private afterCr = false

  constructor(
    private readonly blocks: Pick<Blocks, "next">,
    from: TextPosition,
  ) {
    this.restart(from)
  }

  /** Forgets all, to take another text. */
  restart(from: TextPosition): void {
    this.start = this.end = this.endOfLines = this.bytes[0] = 0
    this.ended = false
    this.base = from.offset
    this.line = from.line
    this.afterCr = from.afterCr
  }

  get offset(): number {
    return this.base + this.start
  }

  get position(): TextPosition {
    return { offset: this.offset, line: this.line, afterCr: this.afterCr }
  }

  get unread(): Buffer {
    return this.bytes.subarray(this.start, this.end)
  }

  /** Adds a block, or sets `ended`. The unread bytes may move, so keep places in them relative to `start`. */
  *more(): Waiting<void> {
    const block = yield* this.blocks.next()
    if (block === undefined) this.ended = true
    else this.append(block)
  }

  append(block: Uint8Array): void {
    if (block.length === 0) return
    if (this.end + block.length + PADDING > this.bytes.length) this.makeRoom(block.length)
    this.bytes.set(block, this.end)
    const added = this.bytes.subarray(this.end, this.end + block.length)
    const afterLf = added.lastIndexOf(LF) + 1
    const afterBreak = afterLf + added.subarray(afterLf).lastIndexOf(CR) + 1
    if (afterBreak > 0) this.endOfLines = this.end + afterBreak
    this.end += block.length
    this.bytes[this.end] = 0
    if (this.afterCr && block[0] === LF) this.start++
    this.afterCr = false
  }

  /** Moves past the line break at `at`, or to the end of the input if `at` is that. It never waits to see a CR's LF. */
  passLineBreak(at: number): void {
    if (at < this.end) {
      this.line++
      if (this.bytes[at++] === CR) {
        if (this.bytes[at] === LF) at++
        else if (at === this.end) this.afterCr = true
      }
    }
    this.start = at
  }

  /** Moves on to `end`, which is not within a CRLF, and counts the lines on the way. */
  passTo(end: number): void {
    const { bytes, view } = this
    for (let at = this.start; at < end; at++) {
      while (at + 4 < end && !mayHoldBreak(view.getInt32(at, true))) at += 4
      if (bytes[at] === LF || (bytes[at] === CR && bytes[at + 1] !== LF)) this.line++
    }
    this.start = end
  }

  /** The index of the first line break from `at` on, or `end`. */
  findLineBreak(at: number): number {
    const { bytes, view, end } = this
    for (; at < end; at++) {
      while (!mayHoldBreak(view.getInt32(at, true))) at += 4
      if (bytes[at] === LF || bytes[at] === CR) break
    }
    return Math.min(at, end)
  }

  /** The length up to the first line break after `from`. It waits for that, unless the length is past `most`. */
  *measureLine(most: number, from = 0): Waiting<number> {
    for (let length = from; ; yield* this.more()) {
      length = this.findLineBreak(this.start + length) - this.start
      if (this.start + length < this.end || this.ended || length > most) return length
    }
  }

  /** Drops all up to the start of the next line, holding none of it. */
  *dropLine(): Waiting<void> {
    while ((this.start = this.findLineBreak(this.start)) === this.end && !this.ended) yield* this.more()
    this.passLineBreak(this.start)
  }

  /** Doubling keeps the copying linear when a long row arrives in small pieces. */
  private makeRoom(extra: number): void {
    const { bytes, start, end } = this
    const needed = end - start + extra + PADDING
    if (needed + (end - start) > bytes.length) {
      this.bytes = Buffer.allocUnsafeSlow(2 * needed)
      this.view = viewOf(this.bytes)
    }
    bytes.copy(this.bytes, 0, start, end)
    this.base += start
    this.endOfLines -= Math.min(start, this.endOfLines)
    this.start = 0
    this.end = end - start
  }
}

/** Whether one of these four bytes is as low as a CR. */
function mayHoldBreak(word: number): boolean {
  return ((word - 0x0e0e0e0e) & ~word & 0x80808080) !== 0
}

export function viewOf(bytes: Buffer): DataView {
  return new DataView(bytes.buffer, bytes.byteOffset, bytes.length)
}
