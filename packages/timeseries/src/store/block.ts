import { BitReader, BitWriter } from "./bits.ts"
import { Columns } from "./columns.ts"
import { readTimes, writeTimes } from "./time-codec.ts"
import { readDoubles, writeDoubles } from "./xor-codec.ts"

/** A block holds from this many points to just under twice as many, and is the least that a query decodes. */
export const BLOCK_SIZE = 1024

/** About what a block's own object, its typed array and that array's buffer take on the heap. */
const OVERHEAD = 300

/** A sorted run of points, compressed. It never changes, so a query can read it while the series moves on. */
export class Block {
  readonly first: number
  readonly last: number
  readonly size: number
  private readonly words: Uint32Array

  private constructor(times: Float64Array, values: Float64Array) {
    this.first = times[0]!
    this.last = times.at(-1)!
    this.size = times.length
    const out = new BitWriter()
    writeTimes(out, times)
    writeDoubles(out, values)
    this.words = out.finish()
  }

  /** Sorted points, cut into blocks of even size. */
  static cut({ times, values, size }: Columns): Array<Block> {
    const count = size === 0 ? 0 : Math.max(1, Math.floor(size / BLOCK_SIZE))
    const edge = (i: number): number => Math.floor((i * size) / count)
    return Array.from(
      { length: count },
      (_, i) => new Block(times.subarray(edge(i), edge(i + 1)), values.subarray(edge(i), edge(i + 1))),
    )
  }

  get bytes(): number {
    return this.words.byteLength + OVERHEAD
  }

  open(): Columns {
    const points = new Columns(this.size)
    const input = new BitReader(this.words)
    readTimes(input, points.times)
    readDoubles(input, points.values)
    points.size = this.size
    return points
  }
}
