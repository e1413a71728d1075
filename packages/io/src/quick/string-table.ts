import { maskOf } from "./prefix.ts"

const SLOT_BITS = 12
export const LONGEST = 28
/** A slot holds a length, and then the bytes. */
const SLOT_WORDS = 1 + LONGEST / 4
/** The golden ratio as a 32-bit fraction, which spreads similar keys well. */
const SPREAD = 0x9e3779b1 | 0

/** At `LONGEST + n`, what keeps the first `n` bytes of a word. */
const MASKS = Int32Array.from({ length: 2 * LONGEST + 1 }, (_, at) => maskOf(at - LONGEST))

/** The bytes from `at` on as one word, with zeros for those from `end` on. */
function wordAt(view: DataView, at: number, end: number): number {
  return view.getInt32(at, true) & MASKS[LONGEST + end - at]!
}

/**
 * Short strings by their bytes. Names and codes repeat from row to row, and finding one here costs less than making it;
 * a `Map` downstream then finds its hash ready too. A string may be in either of two slots. A new one takes the first,
 * and what was there moves to the second, so the table never grows.
 */
export class StringTable {
  private readonly keys = new Int32Array(SLOT_WORDS << SLOT_BITS)
  private readonly strings = Array<string>(1 << SLOT_BITS).fill("")
  private missed = 0

  find(view: DataView, start: number, end: number): string | undefined {
    const length = end - start
    // Three words are read whatever the length: a loop that ends here or there would keep the processor guessing.
    const a = wordAt(view, start, end)
    const b = wordAt(view, start + 4, end)
    const c = wordAt(view, start + 8, end)
    let hash = Math.imul(a, SPREAD) ^ Math.imul(b, 0x7feb352d) ^ Math.imul(c, 0x2c1b3c6d)
    for (let at = start + 12; at < end; at += 4) hash = Math.imul(hash ^ (hash >>> 15) ^ wordAt(view, at, end), SPREAD)
    const slot = hash >>> (32 - SLOT_BITS)

    const { keys } = this
    const key = slot * SLOT_WORDS
    const difference = (keys[key]! ^ length) | (keys[key + 1]! ^ a) | (keys[key + 2]! ^ b) | (keys[key + 3]! ^ c)
    if (difference === 0 && (length <= 12 || this.holds(slot, view, start, end, 3))) return this.strings[slot]
    this.missed = slot
    return keys[(slot ^ 1) * SLOT_WORDS] === length && this.holds(slot ^ 1, view, start, end, 0)
      ? this.strings[slot ^ 1]
      : undefined
  }

  /** Adds the string that `find` has just missed. */
  addLast(view: DataView, start: number, end: number, text: string): void {
    const { keys, strings, missed } = this
    const key = missed * SLOT_WORDS
    if (keys[key] !== 0) {
      keys.copyWithin((missed ^ 1) * SLOT_WORDS, key, key + SLOT_WORDS)
      strings[missed ^ 1] = strings[missed]!
    }
    keys[key] = end - start
    for (let n = 1; n < SLOT_WORDS; n++) keys[key + n] = wordAt(view, start + (n - 1) * 4, end)
    strings[missed] = text
  }

  /** Compares from word `n` on. */
  private holds(slot: number, view: DataView, start: number, end: number, n: number): boolean {
    let difference = 0
    for (; start + n * 4 < end; n++)
      difference |= this.keys[slot * SLOT_WORDS + 1 + n]! ^ wordAt(view, start + n * 4, end)
    return difference === 0
  }
}
