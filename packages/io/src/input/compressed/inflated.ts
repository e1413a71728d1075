import type { Zlib } from "node:zlib"
import type { Outcome, Release, Run } from "@millrace/stream/internal"
import { zlib } from "../../zlib.ts"
import { BLOCK_BYTES, type Blocks, borrowed } from "../blocks.ts"
import type { Peekable } from "../peekable.ts"
import type { Waiting } from "../waiting.ts"
import { Decompressed } from "./decompressed.ts"

/** One run of deflate data inside gzip or zip. It leaves what follows in the source, and the source open. */
export class Inflated implements Blocks {
  /** Of all that has come out. */
  checksum = 0
  size = 0
  private inflater: Decompressed | undefined = undefined
  private last: Uint8Array | undefined = undefined
  private fed = 0
  private ended = false

  constructor(
    private readonly source: Peekable,
    private readonly format: string,
    private readonly file: string,
    private readonly run: Run,
  ) {}

  *next(): Waiting<Uint8Array | undefined> {
    if (this.ended) return undefined
    const block = (this.inflater ? undefined : yield* this.allAtOnce()) ?? (yield* this.inflateMore())
    if (block === undefined || block.length === 0) return block
    this.checksum = zlib().crc32(block, this.checksum)
    this.size += block.length
    return block
  }

  close(outcome: Outcome): Release {
    return this.inflater?.close(outcome)
  }

  /** A file may hold thousands of short runs, and a trip to the thread pool would cost more than each of them. */
  private *allAtOnce(): Waiting<Uint8Array | undefined> {
    const block = yield* this.source.peek(0)
    const whole = block && inflateIfShort(block)
    if (whole === undefined) return undefined
    yield* this.source.skip(whole.engine.bytesWritten)
    this.ended = true
    return whole.buffer
  }

  private *inflateMore(): Waiting<Uint8Array | undefined> {
    const format = { name: this.format, create: zlib().createInflateRaw }
    this.inflater ??= new Decompressed(
      borrowed(() => this.feed()),
      format,
      this.file,
      this.run,
    )
    const block = yield* this.inflater.next()
    if (block !== undefined) return block
    this.ended = true
    if (this.surplus > 0) this.source.putBack(this.last!.subarray(-this.surplus))
    return undefined
  }

  /** What zlib was given after the end of the data. */
  private get surplus(): number {
    return this.fed - this.inflater!.taken
  }

  private *feed(): Waiting<Uint8Array | undefined> {
    if (this.surplus > 0) return undefined
    this.last = yield* this.source.next()
    this.fed += this.last?.length ?? 0
    return this.last
  }
}

function inflateIfShort(block: Uint8Array): { readonly buffer: Buffer; readonly engine: Zlib } | undefined {
  try {
    // Node's types leave out what `info` does to the result.
    return zlib().inflateRawSync(block, { info: true, maxOutputLength: BLOCK_BYTES }) as never
  } catch {
    return undefined
  }
}
