import type { Charset } from "../input/charset.ts"

const SLOT_BITS = 12
const LONGEST = 28
/** A slot holds a length, and then the bytes. */
const SLOT_WORDS = 1 + LONGEST / 4
/** The golden ratio as a 32-bit fraction, which spreads similar keys well. */
const SPREAD = 0x9e3779b1 | 0

/** At `LONGEST + n`, what keeps the first `n` bytes of a word: none if `n` is negative, and all from 4 on. */
const MASKS = Int32Array.from({ length: 2 * LONGEST + 1 }, (_, at) => 256 ** Math.max(0, Math.min(at - LONGEST, 4)) - 1)

/** The bytes from `at` on as one word, with zeros for those from `end` on. */
function wordAt(view: DataView, at: number, end: number): number {
  return view.getInt32(at, true) & MASKS[LONGEST + end - at]!
}

/**
 * Makes each short string once. Names and codes repeat from row to row, and finding one here costs far less than
 * making it; a `Map` downstream then finds its hash ready too. A new string takes its slot from the old one, so the
 * table never grows.
 */
export class StringTable {
  private readonly keys = new Int32Array(SLOT_WORDS << SLOT_BITS)
  private readonly strings = Array<string>(1 << SLOT_BITS).fill("")

  /** With `unescapes`, each doubled quote becomes one. */
  constructor(
    private readonly charset: Charset,
    private readonly unescapes: boolean,
  ) {}

  /** The text from `start` to `end`, or `undefined` if its encoding is in question. */
  get(bytes: Buffer, view: DataView, start: number, end: number): string | undefined {
    const length = end - start
    if (length === 0) return ""
    if (length > LONGEST) return this.decode(bytes, start, end)

    // Three words are read whatever the length: a loop that ends here or there would keep the processor guessing.
    const a = wordAt(view, start, end)
    const b = wordAt(view, start + 4, end)
    const c = wordAt(view, start + 8, end)
    let hash = Math.imul(a, SPREAD) ^ Math.imul(b, 0x7feb352d) ^ Math.imul(c, 0x2c1b3c6d)
    for (let at = start + 12; at < end; at += 4) hash = Math.imul(hash ^ (hash >>> 15) ^ wordAt(view, at, end), SPREAD)
    const slot = hash >>> (32 - SLOT_BITS)

    const { keys } = this
    const key = slot * SLOT_WORDS
    let difference = (keys[key]! ^ length) | (keys[key + 1]! ^ a) | (keys[key + 2]! ^ b) | (keys[key + 3]! ^ c)
    for (let n = 3; n * 4 < length; n++) difference |= keys[key + 1 + n]! ^ wordAt(view, start + n * 4, end)
    return difference === 0 ? this.strings[slot] : this.replace(slot, bytes, view, start, end)
  }

  private replace(slot: number, bytes: Buffer, view: DataView, start: number, end: number): string | undefined {
    const text = this.decode(bytes, start, end)
    if (text === undefined) return undefined
    const key = slot * SLOT_WORDS
    this.keys[key] = end - start
    for (let n = 1; n < SLOT_WORDS; n++) this.keys[key + n] = wordAt(view, start + (n - 1) * 4, end)
    return (this.strings[slot] = text)
  }

  private decode(bytes: Buffer, start: number, end: number): string | undefined {
    const text = this.charset.decodeIfSettled(bytes, start, end)
    return this.unescapes ? text?.replaceAll('""', '"') : text
  }
}
