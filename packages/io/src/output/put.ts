// Values straight into bytes, with no string between. Each function takes the index at which to begin, and gives the
// index after what it has put, or -1 to decline. It may overwrite bytes past that, within the room that it needs.

import { DAY } from "@millrace/base"
import * as ascii from "../ascii.ts"

const { COLON, MINUS, POINT, UPPER_T, UPPER_Z, ZERO } = ascii

/** The room that a number or a time needs. */
export const VALUE_BYTES = 24

/** By a number below 100, its two digits as one little-endian word. */
const PAIRS = Uint16Array.from({ length: 100 }, (_, n) => ZERO + Math.floor(n / 10) + ((ZERO + (n % 10)) << 8))
/** `0000` */
const ZEROS = 0x30303030
const MILLION = 1e6
/** Between these, a year has four digits. */
const FIRST_DAY = Date.parse("0000-01-01") / DAY
const LAST_DAY = Date.parse("9999-12-31") / DAY
/** From 1 March of the year -400 to 1 January 1970. */
const DAYS_TO_EPOCH = 865_565

/** Text that has only the ASCII characters that `isPlain` marks. */
export function putPlain(view: DataView, at: number, text: string, isPlain: Uint8Array): number {
  const { length } = text
  for (let n = 0; n < length; n++) {
    const code = text.charCodeAt(n)
    if (code >= 0x80 || isPlain[code] === 0) return -1
    view.setUint8(at + n, code)
  }
  return at + length
}

/**
 * A number as `String` writes it, if it has at most nine digits before the point and six after. No two decimals of
 * fifteen digits are the same double, so this one is the shortest.
 */
export function putNumber(view: DataView, at: number, value: number): number {
  const size = Math.abs(value)
  const millionths = Math.floor(size * MILLION + 0.5)
  if (!(size < 1e9) || millionths / MILLION !== size || (value === 0 && 1 / value < 0)) return -1
  const whole = size >>> 0
  const fraction = (millionths - whole * MILLION) >>> 0
  view.setUint8(at, MINUS)
  at += Number(value < 0)
  at = whole < 10_000 ? putShort(view, at, whole) : putLong(view, at, whole)
  if (fraction === 0) return at
  const first = (fraction / 10_000) >>> 0
  const rest = (fraction - first * 10_000) >>> 0
  view.setInt32(at, POINT | (PAIRS[first]! << 8), true)
  if (rest === 0) return at + 3 - Number(first % 10 === 0)
  const digits = fourDigits(rest)
  view.setInt32(at + 3, digits, true)
  return at + 7 - (Math.clz32(digits ^ ZEROS) >> 3)
}

/** The start of the last time's day, and the words of its `2024`, `-03-` and `25T`. */
const date = { midnight: NaN, words: new Int32Array(3) }

/** An instant as `toISOString` writes it, if its year has four digits. */
export function putTime(view: DataView, at: number, time: number): number {
  if (!(time >= date.midnight && time < date.midnight + DAY) && !turnTo(Math.floor(time / DAY))) return -1
  const { midnight, words } = date
  const millis = (time - midnight) >>> 0
  const seconds = (millis / 1000) >>> 0
  const minutes = (millis / 60_000) >>> 0
  const hours = (millis / 3_600_000) >>> 0
  const fraction = (millis - seconds * 1000) >>> 0
  const hundredths = (fraction / 10) >>> 0
  view.setInt32(at, words[0]!, true)
  view.setInt32(at + 4, words[1]!, true)
  view.setInt32(at + 8, words[2]!, true)
  view.setInt32(at + 11, PAIRS[hours]! | (COLON << 16), true)
  view.setInt32(at + 14, PAIRS[minutes - hours * 60]! | (COLON << 16), true)
  view.setInt32(at + 17, PAIRS[seconds - minutes * 60]! | (POINT << 16), true)
  view.setInt32(at + 20, PAIRS[hundredths]! | ((ZERO + fraction - hundredths * 10) << 16) | (UPPER_Z << 24), true)
  return at + 24
}

/** By arithmetic, since the day changes with every cell where times are not in order, or a row has several. */
function turnTo(day: number): boolean {
  if (!(day >= FIRST_DAY && day <= LAST_DAY)) return false
  // Years that begin in March have their leap day last. So in quarters of a day, all centuries are of one length, and so
  // are all years within a century. Each five months then have 153 days.
  const quarters = 4 * (day + DAYS_TO_EPOCH) + 3
  const inCentury = (quarters % 146_097) | 3
  const dayOfYear = (inCentury % 1461) >> 2
  const months = ((5 * dayOfYear + 2) / 153) | 0
  const year = 100 * ((quarters / 146_097) | 0) + ((inCentury / 1461) | 0) - 400 + Number(months >= 10)
  date.midnight = day * DAY
  date.words[0] = fourDigits(year)
  date.words[1] = MINUS | (PAIRS[((months + 2) % 12) + 1]! << 8) | (MINUS << 24)
  date.words[2] = PAIRS[dayOfYear - (((153 * months + 2) / 5) | 0) + 1]! | (UPPER_T << 16)
  return true
}

/** The digits of a number below 10,000, as one little-endian word. */
function fourDigits(number: number): number {
  const hundreds = (number / 100) >>> 0
  return PAIRS[hundreds]! | (PAIRS[number - hundreds * 100]! << 16)
}

/** A number below 10,000. A loop that ends here or there would keep the processor guessing. */
function putShort(view: DataView, at: number, number: number): number {
  const zeros = Number(number < 10) + Number(number < 100) + Number(number < 1000)
  view.setInt32(at, fourDigits(number) >> (8 * zeros), true)
  return at + 4 - zeros
}

function putLong(view: DataView, at: number, number: number): number {
  const high = (number / 10_000) >>> 0
  at = high < 10_000 ? putShort(view, at, high) : putLong(view, at, high)
  view.setInt32(at, fourDigits((number - high * 10_000) >>> 0), true)
  return at + 4
}
