// A function that reads takes the span of a cell, puts its value in the slot, and tells whether it did.

import { MINUS, PLUS, POINT, ZERO } from "../src/ascii"
import { DECIMAL, INTEGER, KIND, NUMBER, SUSPECT_COUNT } from "../src/quick/protocol"
import { field, isSuspect } from "./cells"
import { parseNumber } from "./host"
import { afterDigits, byteAt, CASE_BIT, digitAt, FALS, HIGH_BITS, LOW_BITS, LOWER_E, TRUE, wordAt } from "./text"

const LONGEST = 40
const MOST_PLACES = 22

/** Every one of these is a double exactly. */
const POWERS_OF_TEN = memory.data<f64>([
  1, 1e1, 1e2, 1e3, 1e4, 1e5, 1e6, 1e7, 1e8, 1e9, 1e10, 1e11, 1e12, 1e13, 1e14, 1e15, 1e16, 1e17, 1e18, 1e19, 1e20,
  1e21, 1e22,
])

/** Digits, perhaps with a minus, a fraction and an exponent. */
export function readNumber(cell: i32, start: i32, end: i32, slot: i32): bool {
  const isNegative = byteAt(start) === MINUS
  const first = start + i32(isNegative)
  if (digitAt(first) > 9) return false
  let size = end - first <= 8 ? inline.always(shortNumber(first, end - first, field(cell, DECIMAL))) : NaN
  if (isNaN(size) && isNaN((size = anyNumber(cell, first, end)))) return false
  const value = reinterpret<f64>(reinterpret<u64>(size) | (u64(isNegative) << 63))
  store<f64>(slot, value)
  if (field(cell, KIND) === INTEGER && !F64.isSafeInteger(value)) return false
  return field(cell, SUSPECT_COUNT) === 0 || !isSuspect(cell, value)
}

/**
 * While the digits fit in 53 bits and the power of ten is exact, one division rounds correctly, and so equals
 * `Number(text)`. That is Clinger's fast path.
 */
function scaled(digits: u64, places: i32): f64 {
  return f64(i64(digits)) / load<f64>(POWERS_OF_TEN + 8 * places)
}

/** Takes up to eight bytes at once, since a loop that ends here or there would keep the processor guessing. */
function shortNumber(at: i32, length: i32, decimal: i32): f64 {
  let digits = (load<u64>(at) ^ (LOW_BITS * ZERO)) << (64 - 8 * length)
  const others = (digits | (digits + LOW_BITS * (0x7f - 9))) & HIGH_BITS
  let places = 0
  if (others !== 0) {
    places = i32(clz(others)) >> 3
    if (others & (others - 1) || places === 0 || byteAt(at + length - 1 - places) !== decimal) return NaN
    // The digits before the mark move up to fill its place.
    const before = (others >> 7) - 1
    digits = ((digits & before) << 8) | (digits & ~(others | (others - 1)))
  }
  // Neighbours are joined into numbers of two digits, then four, then eight.
  digits = ((digits * ((10 << 8) + 1)) >> 8) & 0x00ff_00ff_00ff_00ff
  digits = ((digits * ((100 << 16) + 1)) >> 16) & 0x0000_ffff_0000_ffff
  return scaled((digits * ((u64(10_000) << 32) + 1)) >> 32, places)
}

function anyNumber(cell: i32, start: i32, end: i32): f64 {
  const mark = afterDigits(start)
  let at = byteAt(mark) === field(cell, DECIMAL) ? afterDigits(mark + 1) : mark
  const places = max(at - mark - 1, 0)
  if (at === mark + 1) return NaN
  const digits = digitsIn(start, mark, at)
  const isPlain = at === end && places <= MOST_PLACES && digits !== u64.MAX_VALUE
  if (isPlain && digits <= u64(f64.MAX_SAFE_INTEGER)) return scaled(digits, places)

  const kind = field(cell, KIND)
  if (kind !== NUMBER && kind !== INTEGER) return NaN
  // An integer that would be rounded is left to the column, which may warn of that.
  if (isPlain) return places > 0 ? divided(digits, places) : NaN
  if ((byteAt(at) | CASE_BIT) === LOWER_E) {
    at = afterDigits(at + (byteAt(at + 1) === MINUS || byteAt(at + 1) === PLUS ? 2 : 1))
  } else if (places === 0) return NaN
  if (at !== end || end - start > LONGEST) return NaN
  // The reader has its own copy of the text.
  if (places > 0) store<u8>(mark, POINT)
  return parseNumber(start, end)
}

/** The digits on both sides of `mark` as one number, or the greatest of all if they may not fit. */
function digitsIn(start: i32, mark: i32, end: i32): u64 {
  let digits: u64 = 0
  for (let at = start; at < end; at++) {
    if (digits >> 60) return u64.MAX_VALUE
    if (at !== mark) digits = digits * 10 + digitAt(at)
  }
  return digits
}

/**
 * As `scaled`, for more digits than a double holds, as programs often write. Long division by the power of five gives
 * more bits than are needed, and one more that says whether anything is left. So the one rounding is correct.
 */
function divided(digits: u64, places: i32): f64 {
  const divisor = u64(load<f64>(POWERS_OF_TEN + 8 * places) / f64(i32(1) << places))
  let quotient = digits / divisor
  let rest = digits % divisor
  let exponent = i64(-places)
  while (quotient >> 56 === 0) {
    const bits = min(clz(divisor), clz(quotient))
    quotient = (quotient << bits) | ((rest << bits) / divisor)
    rest = (rest << bits) % divisor
    exponent -= bits
  }
  return f64(quotient | u64(rest !== 0)) * reinterpret<f64>((1023 + exponent) << 52)
}

/** `true` and `false` in any case, `1` and `0`. */
export function readBoolean(start: i32, end: i32, slot: i32): bool {
  const word = wordAt(start) | (CASE_BIT * 0x01010101)
  store<f64>(slot, word === TRUE || digitAt(start) === 1 ? 1 : 0)
  if (end - start === 1) return digitAt(start) <= 1
  if (end - start === 4) return word === TRUE
  return end - start === 5 && word === FALS && (byteAt(start + 4) | CASE_BIT) === LOWER_E
}
