import { type Cursor, END, type Outcome, type Release, WAIT } from "@millrace/stream/internal"
import type { Waiting } from "./waiting.ts"

/** Large enough that waiting for a block costs nothing beside parsing it, and small enough to stay in the cache. */
export const BLOCK_BYTES = 256 * 1024

/** Bytes, a block at a time. */
export interface Blocks {
  /** The next block, or `undefined` at the end. Its memory may be used again after the next call. */
  next(): Waiting<Uint8Array | undefined>
  close(outcome: Outcome): Release
  /** Passes over `count` bytes without reading them, if that is possible. */
  jump?(count: number): boolean
}

/** The chunks of a cursor. Text is taken as UTF-8. */
export class CursorBlocks implements Blocks {
  /** The first half of a character that a chunk of text was cut in. */
  private half = ""

  constructor(private readonly cursor: Cursor<unknown>) {}

  *next(): Waiting<Uint8Array | undefined> {
    for (;;) {
      const chunk = this.cursor.poll()
      if (chunk === WAIT) yield WAIT
      else if (chunk === END) return undefined
      else if (chunk instanceof Uint8Array) return chunk
      else if (typeof chunk === "string") return this.encode(this.half + chunk)
      else throw new TypeError(`An input must give bytes or text, but this one gave a value of type ${typeof chunk}.`)
    }
  }

  close(outcome: Outcome): Release {
    return this.cursor.close(outcome)
  }

  private encode(text: string): Uint8Array {
    const isCut = (text.charCodeAt(text.length - 1) & 0xfc00) === 0xd800
    this.half = isCut ? text.slice(-1) : ""
    return Buffer.from(isCut ? text.slice(0, -1) : text)
  }
}
