import { COLON, MINUS, PLUS, POINT, SPACE, UPPER_Z, ZERO } from "../src/ascii"
import { afterDigits, byteAt, digitAt, HIGH_BITS, wordAt } from "./text"

const MINUTE = 60_000
const MOST_FRACTION_DIGITS = 12
const UPPER_A = 0x41
// As little-endian words.
const AM = 0x4d41
const PM = 0x4d50
const UTC = 0x435455
/** `00:00:00` */
const ZEROS: u64 = 0x3030_3a30_303a_3030
/** What takes each byte of `29:59:59` to 127, so that a greater one gets its highest bit. */
const HEADROOM: u64 = 0x767a_7f76_7a7f_767d

// What `scanClock` has found.

export let millis: i32 = 0
export let hasOffset: bool = false
/** How far ahead of UTC, in milliseconds. */
export let offset: i32 = 0
/** A number that differs between two clocks that have other parts, or other spaces between them. */
export let shape: i32 = 0

/** The number that two digits spell, or 100 if they are not digits. */
function pairAt(at: i32): i32 {
  const tens = digitAt(at)
  const ones = digitAt(at + 1)
  return tens <= 9 && ones <= 9 ? 10 * tens + ones : 100
}

/** A time of day such as `6:30`, `06:30:15.250` or `6:30 PM`, and a `Z`, `UTC` or offset behind it. */
export function scanClock(at: i32): i32 {
  let word = load<u64>(at)
  if (byteAt(at + 1) === COLON) {
    word = (word << 8) | ZERO
    at--
  }
  const afterMinute = (at += 5)
  const hasSeconds = byteAt(at) === COLON
  const digits = hasSeconds ? word ^ ZEROS : (word ^ ZEROS) & 0xff_ffff_ffff
  const pairs = digits * 10 + (digits >> 8)
  const hour = i32(pairs & 0xff)
  if ((digits | (digits + HEADROOM)) & HIGH_BITS || hour > 23) return -1
  let time = (hour * 3600 + i32((pairs >> 24) & 0xff) * 60 + i32((pairs >> 48) & 0xff)) * 1000
  if (hasSeconds && byteAt((at += 3)) === POINT) {
    if (digitAt(++at) > 9) return -1
    time += 100 * digitAt(at++)
    if (digitAt(at) <= 9) time += 10 * digitAt(at++)
    if (digitAt(at) <= 9) time += digitAt(at++)
    if (digitAt(at) <= 9 && (at = afterDigits(at)) - afterMinute > 4 + MOST_FRACTION_DIGITS) return -1
  }
  const next = byteAt(at)
  const isZulu = next === UPPER_Z
  millis = time
  hasOffset = isZulu
  offset = 0
  shape = at - afterMinute + (isZulu ? 32 : 0)
  if (isZulu) return at + 1
  return next === SPACE || next === PLUS || next === MINUS || next >= UPPER_A ? scanRest(at, hour) : at
}

function scanRest(at: i32, hour: i32): i32 {
  let next = at + i32(byteAt(at) === SPACE)
  const half = wordAt(next) & 0xffff
  if (half === AM || half === PM) {
    if (hour > 12) return -1
    millis += ((hour % 12) - hour + (half === PM ? 12 : 0)) * 60 * MINUTE
    shape += (1 + next - at) << 6
    at = next + 2
    next = at + i32(byteAt(at) === SPACE)
  }
  const sign = byteAt(next)
  const isUtc = (wordAt(next) & 0xffffff) === UTC
  if (sign !== PLUS && sign !== MINUS && !isUtc) return at
  hasOffset = true
  shape += (1 + next - at) << (isUtc ? 8 : 10)
  if (isUtc) return next + 3
  const hours = pairAt(next + 1)
  const second = byteAt(next + 3) === COLON ? next + 4 : next + 3
  const minutes = pairAt(second)
  if (hours > 23) return -1
  offset = (sign === MINUS ? -MINUTE : MINUTE) * (hours * 60 + (minutes > 59 ? 0 : minutes))
  return minutes > 59 ? next + 3 : second + 2
}
