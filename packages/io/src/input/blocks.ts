import type { Progress } from "@millrace/base"
import { type Cursor, END, type Outcome, type Release, WAIT } from "@millrace/stream/internal"
import { Utf8Encoder } from "../utf8.ts"
import type { Waiting } from "./waiting.ts"

/** Large enough that waiting for a block costs nothing beside parsing it, and small enough to stay in the cache. */
export const BLOCK_BYTES = 256 * 1024
/** For a file of `LARGE_INPUT_BYTES`, where a second thread scans ahead and must start afresh with each block. */
export const LARGE_BLOCK_BYTES = 1024 * 1024
export const LARGE_INPUT_BYTES = 32 * 1024 * 1024

/** Bytes, a block at a time. */
export interface Blocks {
  /** The next block, or `undefined` at the end. Its memory may be used again after the next call. */
  next(): Waiting<Uint8Array | undefined>
  close(outcome: Outcome): Release
  /** Passes over `count` bytes without reading them, if that is possible. */
  jump?(count: number): boolean
}

/** Bytes of known size, which can also be read at any place. */
export interface RandomAccess extends Progress {
  /** Gives fewer bytes at the end. */
  readAt(position: number, length: number): Waiting<Buffer>
}

/** Blocks whose source is closed by someone else. */
export function borrowed(next: Blocks["next"]): Blocks {
  return { next, close: () => undefined }
}

/** Bytes in memory. */
export class MemoryBlocks implements Blocks, RandomAccess {
  done = 0
  readonly total: number
  private readonly bytes: Buffer

  constructor({ buffer, byteOffset, length }: Uint8Array) {
    this.bytes = Buffer.from(buffer, byteOffset, length)
    this.total = length
  }

  *next(): Waiting<Uint8Array | undefined> {
    const block = yield* this.readAt(this.done, BLOCK_BYTES)
    this.done += block.length
    return block.length > 0 ? block : undefined
  }

  // oxlint-disable-next-line require-yield
  *readAt(position: number, length: number): Waiting<Buffer> {
    return this.bytes.subarray(position, position + length)
  }

  close(): Release {
    return undefined
  }
}

/** The chunks of a cursor. Text is taken as UTF-8. */
export class CursorBlocks implements Blocks {
  private readonly utf8 = new Utf8Encoder()
  private ended = false

  constructor(private readonly cursor: Cursor<unknown>) {}

  *next(): Waiting<Uint8Array | undefined> {
    while (!this.ended) {
      const chunk = this.cursor.poll()
      if (chunk === WAIT) yield WAIT
      else if (chunk instanceof Uint8Array || typeof chunk === "string") return this.utf8.encode(chunk)
      else if (chunk === END) this.ended = true
      else throw new TypeError(`An input must give bytes or text, but this one gave a value of type ${typeof chunk}.`)
    }
    const rest = this.utf8.end()
    return rest.length > 0 ? rest : undefined
  }

  close(outcome: Outcome): Release {
    return this.cursor.close(outcome)
  }
}
