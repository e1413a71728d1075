import { numberIn } from "./text"

const DAY: f64 = 86_400_000
const MONTH_LENGTHS = memory.data<u8>([31, 28, 31, 30, 31, 30, 31, 31, 30, 31, 30, 31])
/** From 1 March of the year -400 to 1 January 1970. */
const DAYS_TO_EPOCH = 865_565

/** A year of four digits or two, or else -1. Two are read as POSIX does: 69 to 99 are the 1900s. */
export function yearIn(start: i32, end: i32): i32 {
  if (end - start !== 4 && end - start !== 2) return -1
  const year = i32(numberIn(start, end))
  return end - start === 4 ? year : year + (year < 69 ? 2000 : 1900)
}

/** The start of a day in UTC, or `NaN` if there is no such day. Months count from 1. */
export function dayStart(year: i32, month: i32, day: i32): f64 {
  if (year < 0 || month < 1 || month > 12 || day < 1) return NaN
  const isLeapDay = month === 2 && day === 29 && year % 4 === 0 && (year % 100 !== 0 || year % 400 === 0)
  if (day > i32(load<u8>(MONTH_LENGTHS + month - 1)) && !isLeapDay) return NaN
  // A year that begins in March has its leap day last, and 153 days in each five months.
  const years = year + 400 - i32(month < 3)
  const months = (month + 9) % 12
  const days: i32 = 365 * years + years / 4 - years / 100 + years / 400 + (153 * months + 2) / 5 + day - 1
  return DAY * (days - DAYS_TO_EPOCH)
}
