import { dayStart, MINUTE } from "./calendar.ts"

export type DateOrder = "dmy" | "mdy" | "ymd"
export const DATE_ORDERS: ReadonlyArray<DateOrder> = ["dmy", "mdy", "ymd"]

export const MONTHS: ReadonlyArray<string> =
  "January February March April May June July August September October November December".split(" ")

const MONTH_NUMBERS = new Map(
  MONTHS.flatMap((name, index) => [name, name.slice(0, 3)].map((form) => [form.toLowerCase(), index + 1] as const)),
).set("sept", 9)

/** A date and time, taken apart. */
export interface SpelledTime {
  /** The start of the day, as if in UTC; or, where that depends on the order of the parts, how to find it. */
  readonly date: number | ((order: DateOrder) => number)
  readonly millis: number
  /** Ahead of UTC, if the text says. */
  readonly offset: number | undefined
}

const WEEKDAY = /^(?:mon|tue|wed|thu|fri|sat|sun)[a-z]*\.?,? +/i
const IN_DIGITS = /^(\d{1,4})([-/.]) ?(\d{1,2})\2 ?(\d{1,4})(?!\d)\.?/
const COMPACT = /^(\d{4})(\d\d)(\d\d)(?=T)/i
const YEAR_AND_MONTH = /^(\d{4})[-/](\d\d)$/
const DAY_FIRST = /^(\d{1,2})(?:st|nd|rd|th|\.)?[ /-]?([a-z]{3,9})\.?,?[ /-]?(\d{4}|\d\d(?![\d:]))/i
const MONTH_FIRST = /^([a-z]{3,9})\.?[ -]+(?:(\d{1,2})(?:st|nd|rd|th)?(?:, *|[ -]+))?(\d{4})/i
const YEAR_FIRST = /^(\d{4})[ /-]([a-z]{3,9})[ /-](\d{1,2})/i

const CLOCK = String.raw`(\d\d?)(?::(\d\d)(?::(\d\d))?|(\d\d)(\d\d)?|(?=\s*[ap]))(?:(?<=\d\d:?\d\d:?\d\d|\d:\d\d:\d\d)[.,](\d+))?`
const ZONE = String.raw`(z|utc|gmt)?(?:([+-])(\d\d?)(?::?(\d\d))?)?(?: \([^()]*\))?`
const TIME_OF_DAY = new RegExp(String.raw`^(?:[T_:]|,?\s+(?:at )?)${CLOCK}\s*(?:([ap])\.?m\.?\s*)?${ZONE}$`, "i")

/** The parts of a written date and time, or `undefined` if it is not one. */
export function spell(cell: string): SpelledTime | undefined {
  const text = cell.replace(WEEKDAY, "")
  const found = findDate(text)
  if (found === undefined) return undefined
  const [{ length }, date] = found
  if (length === text.length) return { date, millis: 0, offset: undefined }

  const match = TIME_OF_DAY.exec(text.slice(length))
  if (match === null) return undefined
  const [, h, m1, s1, m2, s2, fraction = "", half, utc, sign, offsetHours = "0", offsetMinutes = "0"] = match
  const hour = half === undefined ? Number(h) : hourOf(Number(h), half)
  const minute = Number(m1 ?? m2 ?? 0)
  const second = Number(s1 ?? s2 ?? 0)
  const millis = (hour * 60 + minute) * MINUTE + second * 1000 + Number(fraction.padEnd(3, "0").slice(0, 3))
  if (!(millis <= 24 * 60 * MINUTE) || minute > 59 || second > 59) return undefined
  if (Number(offsetHours) > 23 || Number(offsetMinutes) > 59) return undefined
  const offset = (sign === "-" ? -MINUTE : MINUTE) * (Number(offsetHours) * 60 + Number(offsetMinutes))
  return { date, millis, offset: utc === undefined && sign === undefined ? undefined : offset }
}

function findDate(text: string): [spelling: string, date: SpelledTime["date"]] | undefined {
  let m: RegExpExecArray | null
  if ((m = IN_DIGITS.exec(text))) return [m[0], inDigits(m[1]!, m[3]!, m[4]!)]
  if ((m = DAY_FIRST.exec(text))) return [m[0], dateOf(m[3]!, m[2]!, m[1]!)]
  if ((m = MONTH_FIRST.exec(text))) return [m[0], dateOf(m[3]!, m[1]!, m[2] ?? "1")]
  m = YEAR_FIRST.exec(text) ?? COMPACT.exec(text) ?? YEAR_AND_MONTH.exec(text)
  return m === null ? undefined : [m[0], dateOf(m[1]!, m[2]!, m[3] ?? "1")]
}

function inDigits(a: string, b: string, c: string): SpelledTime["date"] {
  if (a.length === 4) return dateOf(a, b, c)
  return (order) => (order === "dmy" ? dateOf(c, b, a) : order === "mdy" ? dateOf(c, a, b) : dateOf(a, b, c))
}

function dateOf(year: string, month: string, day: string): number {
  if ((year.length !== 2 && year.length !== 4) || day.length > 2) return NaN
  // Two digits are read as POSIX does: 69 to 99 are the 1900s.
  const century = year.length === 4 ? 0 : Number(year) < 69 ? 2000 : 1900
  const monthNumber = month.length > 2 ? (MONTH_NUMBERS.get(month.toLowerCase()) ?? 0) : Number(month)
  return dayStart(century + Number(year), monthNumber, Number(day))
}

function hourOf(onTheDial: number, half: string): number {
  return onTheDial > 12 ? NaN : (onTheDial % 12) + (half.toLowerCase() === "p" ? 12 : 0)
}
