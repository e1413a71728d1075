import * as ascii from "../ascii.ts"

const { MINUS, PLUS, ZERO } = ascii
const LOWER_E = 0x65
const CASE_BIT = 0x20

/** Every one of these is a double exactly. */
const POWERS_OF_TEN = Float64Array.from({ length: 23 }, (_, exponent) => Number(`1e${exponent}`))

/**
 * Reads a plain number at `start` into `into[slot]`, and gives the index after it, or -1. The value goes through an
 * array so that it is never boxed.
 *
 * While the digits fit in 53 bits and the power of ten is exact, one division rounds correctly, and so equals
 * `Number(text)` (Clinger's fast path). All else is left to `Number` itself.
 */
export function scanNumber(bytes: Buffer, start: number, decimal: number, into: Float64Array, slot: number): number {
  const isNegative = bytes[start] === MINUS
  const first = isNegative ? start + 1 : start
  let at = first
  let digits = 0
  let digit = 0
  for (; (digit = bytes[at]! - ZERO) >>> 0 <= 9; at++) digits = digits * 10 + digit
  if (at === first) return -1

  let places = 0
  if (digit + ZERO === decimal) {
    const fraction = ++at
    for (; (digit = bytes[at]! - ZERO) >>> 0 <= 9; at++) digits = digits * 10 + digit
    places = at - fraction
  }
  if (((digit + ZERO) | CASE_BIT) === LOWER_E || digits > Number.MAX_SAFE_INTEGER || places >= POWERS_OF_TEN.length) {
    return scanRest(bytes, start, at, into, slot)
  }
  const value = digits / POWERS_OF_TEN[places]!
  into[slot] = isNegative ? -value : value
  return at
}

function scanRest(bytes: Buffer, start: number, at: number, into: Float64Array, slot: number): number {
  if ((bytes[at]! | CASE_BIT) === LOWER_E) {
    at += bytes[at + 1] === MINUS || bytes[at + 1] === PLUS ? 2 : 1
    while ((bytes[at]! - ZERO) >>> 0 <= 9) at++
  }
  const value = Number(bytes.toString("latin1", start, at).replace(",", "."))
  into[slot] = value
  return Number.isNaN(value) ? -1 : at
}
