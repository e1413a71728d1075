import { CR, LF, SPACE, ZERO } from "../src/ascii"

/** What a small letter has and its capital lacks. */
export const CASE_BIT = 0x20
export const LOWER_E = 0x65

// Four characters as one little-endian word.
export const NULL = 0x6c6c756e
export const TRUE = 0x65757274
export const FALS = 0x736c6166

/** The lowest and the highest bit of each of eight bytes. */
export const LOW_BITS: u64 = 0x0101_0101_0101_0101
export const HIGH_BITS: u64 = LOW_BITS << 7

export function byteAt(at: i32): i32 {
  return load<u8>(at)
}

export function wordAt(at: i32): i32 {
  return load<i32>(at)
}

/** More than 9 for anything but a digit. */
export function digitAt(at: i32): u32 {
  return byteAt(at) - ZERO
}

export function afterDigits(at: i32): i32 {
  while (digitAt(at) <= 9) at++
  return at
}

export function numberIn(start: i32, end: i32): f64 {
  let number: f64 = 0
  for (let at = start; at < end; at++) number = number * 10 + digitAt(at)
  return number
}

export function isLineBreak(byte: i32): bool {
  return byte === LF || byte === CR
}

/** -1 where there is none, and for a CR at the end of the text, which may be half of a CRLF. */
export function afterLineBreak(at: i32): i32 {
  if (byteAt(at) === LF) return at + 1
  if (byteAt(at) !== CR || byteAt(at + 1) === 0) return -1
  return at + 1 + i32(byteAt(at + 1) === LF)
}

/** A bit for each of the 16 bytes from `at` that is a quote, a control character or `stop`. */
export function stopsAt(at: i32, stop: v128): i32 {
  const bytes = v128.load(at)
  // With one bit flipped, a quote comes right after the control characters.
  const isLow = i8x16.le_u(v128.xor(bytes, i8x16.splat(2)), i8x16.splat(i8(SPACE)))
  return i8x16.bitmask(v128.or(isLow, i8x16.eq(bytes, stop)))
}
