import { NO_BYTE } from "../ascii.ts"

const QUOTES = 0x22222222

/** A file of one column has no delimiter. */
export const byteOf = (delimiter: string): number => (delimiter === "" ? NO_BYTE : delimiter.charCodeAt(0))

/** A delimiter as `findStop` takes it: four times over. */
export function stopsFor(delimiter: number): number {
  return delimiter < 0 ? QUOTES : Math.imul(delimiter, 0x01010101)
}

/** Inside quotes there is no delimiter to stop at. */
export const IN_QUOTES = QUOTES

/**
 * The index of the first quote, control character or delimiter. A word is tested at once: subtracting from each of its
 * bytes borrows only where that byte is too small, and the lowest borrow is the first. With one bit flipped, a quote
 * comes right after the control characters.
 */
export function findStop(view: DataView, at: number, stops: number): number {
  for (; ; at += 4) {
    const word = view.getInt32(at, true)
    const found = (((word ^ stops) - 0x01010101) | ((word ^ 0x02020202) - 0x21212121)) & ~word & 0x80808080
    if (found !== 0) return at + ((31 - Math.clz32(found & -found)) >> 3)
  }
}
