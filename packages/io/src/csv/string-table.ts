import type { Charset } from "../input/charset.ts"

const SLOT_BITS = 12
const LONGEST = 28
/** A slot holds a length, and then the bytes. */
const SLOT_WORDS = 1 + LONGEST / 4
/** The golden ratio as a 32-bit fraction, which spreads similar keys well. */
const SPREAD = 0x9e3779b1 | 0

/**
 * Makes each short string once. Names and codes repeat from row to row, and finding one here costs far less than
 * making it; a `Map` downstream then finds its hash ready too. A new string takes its slot from the old one, so the
 * table never grows.
 */
export class StringTable {
  private readonly keys = new Int32Array(SLOT_WORDS << SLOT_BITS)
  private readonly strings = Array<string>(1 << SLOT_BITS).fill("")

  constructor(private readonly charset: Charset) {}

  /** The text from `start` to `end`, or `undefined` if its encoding is in question. */
  get(bytes: Buffer, view: DataView, start: number, end: number): string | undefined {
    const length = end - start
    if (length === 0) return ""
    if (length > LONGEST) return this.charset.decodeIfSettled(bytes, start, end)

    // Whole words, and then a last one from which the bytes past the end are shifted out.
    const whole = (length - 1) >> 2
    const last = view.getInt32(start + whole * 4, true) << ((-length & 3) * 8)
    let hash = Math.imul(last ^ (last >>> 15), SPREAD)
    for (let n = 0; n < whole; n++) hash = Math.imul(hash ^ (hash >>> 15) ^ view.getInt32(start + n * 4, true), SPREAD)
    const slot = hash >>> (32 - SLOT_BITS)

    const { keys } = this
    const key = slot * SLOT_WORDS
    let difference = (keys[key]! ^ length) | (keys[key + 1]! ^ last)
    for (let n = 0; n < whole; n++) difference |= keys[key + 2 + n]! ^ view.getInt32(start + n * 4, true)
    if (difference === 0) return this.strings[slot]

    const text = this.charset.decodeIfSettled(bytes, start, end)
    if (text === undefined) return undefined
    keys[key] = length
    keys[key + 1] = last
    for (let n = 0; n < whole; n++) keys[key + 2 + n] = view.getInt32(start + n * 4, true)
    return (this.strings[slot] = text)
  }
}
