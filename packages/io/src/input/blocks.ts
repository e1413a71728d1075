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

/** Blocks that can be looked at before they are taken. None is empty, and none is larger than `BLOCK_BYTES`. */
export class Peekable implements Blocks {
  private readonly queue: Array<Uint8Array> = []
  private taken = 0
  private ended = false

  constructor(private readonly source: Blocks) {}

  *next(): Waiting<Uint8Array | undefined> {
    if (this.queue.length === 0 && !(yield* this.pull())) return undefined
    return this.take(BLOCK_BYTES)
  }

  /** The block that `next` will give after `index` others. It stays valid. */
  *peek(index: number): Waiting<Uint8Array | undefined> {
    while (this.queue.length <= this.taken + index) {
      if (this.queue.length > 0) this.queue.push(new Uint8Array(this.queue.pop()!))
      if (!(yield* this.pull())) return undefined
    }
    return this.queue[this.taken + index]
  }

  /** The byte `offset` ahead, or -1 past the end. It waits for no later byte. */
  *byteAt(offset: number): Waiting<number> {
    for (let index = 0; ; index++) {
      const block = yield* this.peek(index)
      if (block === undefined) return -1
      if (offset < block.length) return block[offset]!
      offset -= block.length
    }
  }

  /** It waits for no byte past the first that differs, so a live source is never held up. */
  *startsWith(bytes: ReadonlyArray<number>): Waiting<boolean> {
    for (const [offset, byte] of bytes.entries()) if ((yield* this.byteAt(offset)) !== byte) return false
    return true
  }

  /** Drops `count` bytes, and tells whether there were that many. */
  *skip(count: number): Waiting<boolean> {
    while (count > 0) {
      if (this.queue.length > 0) count -= this.take(count).length
      else if (this.source.jump?.(count)) break
      else if (!(yield* this.pull())) return false
    }
    return true
  }

  close(outcome: Outcome): Release {
    return this.source.close(outcome)
  }

  private *pull(): Waiting<boolean> {
    while (!this.ended) {
      const block = yield* this.source.next()
      if (block === undefined) this.ended = true
      else if (block.length > 0) {
        this.queue.push(block)
        return true
      }
    }
    return false
  }

  private take(most: number): Uint8Array {
    const block = this.queue[this.taken]!
    if (block.length > most) {
      this.queue[this.taken] = block.subarray(most)
      return block.subarray(0, most)
    }
    if (++this.taken === this.queue.length) this.queue.length = this.taken = 0
    return block
  }
}
