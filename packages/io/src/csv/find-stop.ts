const QUOTES = 0x22222222

/** A delimiter as `findStop` takes it: four times over. */
export function stopsFor(delimiter: number): number {
  return delimiter < 0 ? QUOTES : Math.imul(delimiter, 0x01010101)
}

/** Inside quotes there is no delimiter to stop at. */
export const IN_QUOTES = QUOTES

/**
 * The index of the first quote, control character or delimiter. A word is tested at once:
 * subtracting from each of its bytes borrows only where that byte is too small, and the lowest borrow is the first.
 */
export function findStop(view: DataView, at: number, stops: number): number {
  for (; ; at += 4) {
    const word = view.getInt32(at, true)
    const borrows = ((word ^ stops) - 0x01010101) | ((word ^ QUOTES) - 0x01010101) | (word - 0x0e0e0e0e)
    const found = borrows & ~word & 0x80808080
    if (found !== 0) return at + ((31 - Math.clz32(found & -found)) >> 3)
  }
}
