// These pass over JSON that is surely valid, and make nothing of it.

import {
  BACKSLASH,
  CLOSE_ARRAY,
  CLOSE_OBJECT,
  COLON,
  COMMA,
  MINUS,
  OPEN_ARRAY,
  OPEN_OBJECT,
  PLUS,
  POINT,
  QUOTE,
  SPACE,
  TAB,
  ZERO,
} from "../src/ascii"
import { afterDigits, byteAt, CASE_BIT, digitAt, FALS, isLineBreak, LOWER_E, NULL, stopsAt, TRUE, wordAt } from "./text"

const LOWER_A = 0x61
const LOWER_U = 0x75
/** What may follow a backslash, but for `u`: `"\/bfnrt`. */
const ESCAPES = memory.data<u8>([0x22, 0x5c, 0x2f, 0x62, 0x66, 0x6e, 0x72, 0x74])
/** Far less than the readers allow, and so never wrong. */
const MOST_DEPTH = 64

let breaksAreSpace = false

/** In NDJSON they are not. */
export function takeBreaksAsSpace(areSpace: bool): void {
  breaksAreSpace = areSpace
}

export function skipSpace(at: i32): i32 {
  return byteAt(at) > SPACE ? at : skipSomeSpace(at)
}

function skipSomeSpace(at: i32): i32 {
  while (byteAt(at) === SPACE || byteAt(at) === TAB || (breaksAreSpace && isLineBreak(byteAt(at)))) at++
  return at
}

/** From the end of a key. */
export function toValue(at: i32): i32 {
  return byteAt((at = inline.always(skipSpace(at)))) === COLON ? inline.always(skipSpace(at + 1)) : -1
}

/** The index of the first quote, backslash or control character. The zero after the text is one. */
export function findInString(at: i32): i32 {
  while (true) {
    const found = inline.always(stopsAt(at, i8x16.splat(i8(BACKSLASH))))
    if (found !== 0) return at + ctz(found)
    at += 16
  }
}

/** From within a string. */
export function skipString(at: i32): i32 {
  while (byteAt((at = findInString(at))) === BACKSLASH) {
    const next = byteAt(at + 1)
    if (v128.any_true(i8x16.eq(v128.load64_splat(ESCAPES), i8x16.splat(i8(next))))) at += 2
    else if (next === LOWER_U && isHex(at + 2) && isHex(at + 3) && isHex(at + 4) && isHex(at + 5)) at += 6
    else return -1
  }
  return byteAt(at) === QUOTE ? at + 1 : -1
}

function isHex(at: i32): bool {
  return digitAt(at) <= 9 || u32((byteAt(at) | CASE_BIT) - LOWER_A) < 6
}

export function skipValue(at: i32, depth: i32 = 0): i32 {
  const first = byteAt(at)
  if (first === QUOTE) return skipString(at + 1)
  if (first === OPEN_OBJECT || first === OPEN_ARRAY) return skipMembers(at, depth + 1)
  const word = wordAt(at)
  if (word === NULL || word === TRUE) return at + 4
  return word === FALS && byteAt(at + 4) === LOWER_E ? at + 5 : skipNumber(at)
}

function skipNumber(at: i32): i32 {
  if (byteAt(at) === MINUS) at++
  at = byteAt(at) === ZERO ? at + 1 : skipDigits(at)
  if (at >= 0 && byteAt(at) === POINT) at = skipDigits(at + 1)
  if (at < 0 || (byteAt(at) | CASE_BIT) !== LOWER_E) return at
  return skipDigits(byteAt(at + 1) === MINUS || byteAt(at + 1) === PLUS ? at + 2 : at + 1)
}

function skipDigits(at: i32): i32 {
  return digitAt(at) <= 9 ? afterDigits(at) : -1
}

function skipMembers(at: i32, depth: i32): i32 {
  const closer = byteAt(at) === OPEN_OBJECT ? CLOSE_OBJECT : CLOSE_ARRAY
  if (depth > MOST_DEPTH) return -1
  if (byteAt((at = skipSpace(at + 1))) === closer) return at + 1
  while (true) {
    if (closer === CLOSE_OBJECT && (byteAt(at) !== QUOTE || (at = skipString(at + 1)) < 0 || (at = toValue(at)) < 0)) {
      return -1
    }
    if ((at = skipValue(at, depth)) < 0) return -1
    if (byteAt((at = skipSpace(at))) !== COMMA) return byteAt(at) === closer ? at + 1 : -1
    at = skipSpace(at + 1)
  }
}
