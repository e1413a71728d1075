import * as ascii from "../ascii.ts"
import { CLOSE_ARRAY, CLOSE_OBJECT, OPEN_ARRAY, OPEN_OBJECT } from "./scanner.ts"

// These pass over JSON that is surely valid, and give the index after it. For anything else they give -1.

const {
  afterDigits,
  BACKSLASH,
  CASE_BIT,
  COLON,
  COMMA,
  CR,
  FALS,
  isDigit,
  LF,
  LOWER_E,
  MINUS,
  NULL,
  PLUS,
  POINT,
  QUOTE,
  SPACE,
  TAB,
  TRUE,
  ZERO,
} = ascii
const LOWER_U = 0x75
const ESCAPES = new Set(Buffer.from('"\\/bfnrt'))
const HEX_DIGITS = new Set(Buffer.from("0123456789abcdefABCDEF"))
/** Far less than the readers allow, and so never wrong. */
const MOST_DEPTH = 64

/** Set whenever `skipSpace` passes a line break, so that a reader of lines need not search for one. */
export const skipped = { hasBreak: false }

export function skipSpace(bytes: Buffer, at: number): number {
  for (let byte = bytes[at]!; byte <= SPACE; byte = bytes[++at]!) {
    if (byte === LF || byte === CR) skipped.hasBreak = true
    else if (byte !== SPACE && byte !== TAB) break
  }
  return at
}

/** From the end of a key. */
export function toValue(bytes: Buffer, at: number): number {
  return bytes[(at = skipSpace(bytes, at))] === COLON ? skipSpace(bytes, at + 1) : -1
}

/** JSON has no such number, though CSV has. */
export function hasLeadingZero(bytes: Buffer, at: number): boolean {
  if (bytes[at] === MINUS) at++
  return bytes[at] === ZERO && isDigit(bytes[at + 1]!)
}

/** The index of the first quote, backslash or control character, found four bytes at a time as in CSV's `findStop`. */
export function findInString(view: DataView, at: number): number {
  for (; ; at += 4) {
    const word = view.getInt32(at, true)
    const borrows = ((word ^ 0x5c5c5c5c) - 0x01010101) | ((word ^ 0x02020202) - 0x21212121)
    const found = borrows & ~word & 0x80808080
    if (found !== 0) return at + ((31 - Math.clz32(found & -found)) >> 3)
  }
}

/** `at` is after the opening quote. */
function skipString(bytes: Buffer, view: DataView, at: number): number {
  while (bytes[(at = findInString(view, at))] === BACKSLASH) {
    if (ESCAPES.has(bytes[at + 1]!)) at += 2
    else if (bytes[at + 1] === LOWER_U && bytes.subarray(at + 2, at + 6).every((byte) => HEX_DIGITS.has(byte))) at += 6
    else return -1
  }
  return bytes[at] === QUOTE ? at + 1 : -1
}

function skipDigits(bytes: Buffer, start: number): number {
  const at = afterDigits(bytes, start)
  return at > start ? at : -1
}

function skipNumber(bytes: Buffer, at: number): number {
  if (bytes[at] === MINUS) at++
  at = bytes[at] === ZERO ? at + 1 : skipDigits(bytes, at)
  if (at >= 0 && bytes[at] === POINT) at = skipDigits(bytes, at + 1)
  if (at < 0 || (bytes[at]! | CASE_BIT) !== LOWER_E) return at
  return skipDigits(bytes, bytes[at + 1] === MINUS || bytes[at + 1] === PLUS ? at + 2 : at + 1)
}

export function skipValue(bytes: Buffer, view: DataView, at: number, depth = 0): number {
  const first = bytes[at]!
  if (first === QUOTE) return skipString(bytes, view, at + 1)
  if (first === OPEN_OBJECT || first === OPEN_ARRAY) return skipMembers(bytes, view, at, depth + 1)
  const word = view.getInt32(at, true)
  if (word === NULL || word === TRUE) return at + 4
  return word === FALS && bytes[at + 4] === LOWER_E ? at + 5 : skipNumber(bytes, at)
}

function skipMembers(bytes: Buffer, view: DataView, at: number, depth: number): number {
  const closer = bytes[at] === OPEN_OBJECT ? CLOSE_OBJECT : CLOSE_ARRAY
  if (depth > MOST_DEPTH) return -1
  if (bytes[(at = skipSpace(bytes, at + 1))] === closer) return at + 1
  for (; ; at = skipSpace(bytes, at + 1)) {
    if (closer === CLOSE_OBJECT) {
      if (bytes[at] !== QUOTE || (at = skipString(bytes, view, at + 1)) < 0) return -1
      if ((at = toValue(bytes, at)) < 0) return -1
    }
    if ((at = skipValue(bytes, view, at, depth)) < 0) return -1
    if (bytes[(at = skipSpace(bytes, at))] !== COMMA) return bytes[at] === closer ? at + 1 : -1
  }
}
