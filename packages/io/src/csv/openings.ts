import { QUOTE } from "../ascii.ts"

/** Makes capitals of ASCII letters. Some other bytes fall together too, which only makes a few more rows match. */
const FOLD = 0xdf

/** The first bytes of rows that may be valid and still not data. Case and an opening quote do not count. */
export class Openings {
  private readonly byFirstByte: Array<Array<Uint8Array> | undefined> = Array(256)

  constructor(openings: ReadonlyArray<Uint8Array>) {
    for (const opening of openings) {
      const folded = Uint8Array.from(opening[0] === QUOTE ? opening.subarray(1) : opening, (byte) => byte & FOLD)
      if (folded.length > 0) (this.byFirstByte[folded[0]!] ??= []).push(folded)
    }
  }

  mayBeginWith(byte: number): boolean {
    return this.byFirstByte[byte & FOLD] !== undefined
  }

  has(bytes: Uint8Array, start: number): boolean {
    const at = bytes[start] === QUOTE ? start + 1 : start
    const candidates = this.byFirstByte[bytes[at]! & FOLD]
    return candidates !== undefined && candidates.some((opening) => begins(bytes, at, opening))
  }
}

function begins(bytes: Uint8Array, at: number, opening: Uint8Array): boolean {
  for (let n = 1; n < opening.length; n++) if ((bytes[at + n]! & FOLD) !== opening[n]) return false
  return true
}
