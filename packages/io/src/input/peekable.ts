import type { Outcome, Release } from "@millrace/stream/internal"
import { BLOCK_BYTES, type Blocks } from "./blocks.ts"
import type { Waiting } from "./waiting.ts"

/** Blocks that can be looked at before they are taken. None is empty, and by default none is larger than `BLOCK_BYTES`. */
export class Peekable implements Blocks {
  private readonly queue: Array<Uint8Array> = []
  private taken = 0
  private ended = false

  constructor(private readonly source: Blocks) {}

  *next(most = BLOCK_BYTES): Waiting<Uint8Array | undefined> {
    if (this.queue.length === 0 && !(yield* this.pull())) return undefined
    return this.take(most)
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

  /** Drops the zeros that come next, and counts them. */
  *skipZeros(): Waiting<number> {
    for (let count = 0; ;) {
      const block = yield* this.peek(0)
      if (block?.[0] !== 0) return count
      const end = block.findIndex((byte) => byte !== 0)
      count += this.take(end < 0 ? block.length : end).length
    }
  }

  /** A copy of the next `count` bytes, or of all that are left. */
  *read(count: number): Waiting<Buffer> {
    const bytes = Buffer.allocUnsafe(count)
    let length = 0
    while (length < count && (this.queue.length > 0 || (yield* this.pull()))) {
      const block = this.take(count - length)
      bytes.set(block, length)
      length += block.length
    }
    return bytes.subarray(0, length)
  }

  /** Makes these bytes the next. */
  putBack(bytes: Uint8Array): void {
    if (bytes.length > 0) this.queue.splice(this.taken, 0, bytes)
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
