import { DAY } from "@millrace/base"
import { dayStart, MINUTE } from "./calendar.ts"
import { lazily, type Pattern } from "./lazily.ts"
import { ZONE_ABBREVIATIONS } from "./marks.ts"
import { ENGLISH_WEEKDAY, isWeekday, monthNamed } from "./names.ts"
import { AFTERNOON, CLOCK_PATTERNS, DATE_PATTERNS, type Parts, REARRANGED } from "./notations.ts"

export type DateOrder = "dmy" | "mdy" | "ymd"
export const DATE_ORDERS: ReadonlyArray<DateOrder> = ["dmy", "mdy", "ymd"]

const AFTER_WORD = lazily(String.raw`^([\p{L}\p{M}-]{2,15})\.?,? +(?:den |le )?(.*\d{2}.*)$`)
const HOUR = 60 * MINUTE

/** The parts of a time in any notation that is detected, or `undefined`. They may not make a valid time. */
export function spell(cell: string): Parts | undefined {
  const text = cell.replace(ENGLISH_WEEKDAY, "")
  const parts = spellInAnyOrder(text)
  if (parts !== undefined) return parts
  const [, word, rest] = AFTER_WORD().exec(text) ?? []
  const after = rest === undefined ? undefined : spellInAnyOrder(rest)
  return after !== undefined && isWeekday(word!) ? after : undefined
}

function spellInAnyOrder(text: string): Parts | undefined {
  const parts = spellInOrder(text)
  if (parts !== undefined) return parts
  const [, pattern, replacement] = REARRANGED.find(([, known]) => known.test(text)) ?? []
  return pattern && spellInOrder(text.replace(pattern, replacement!))
}

function spellInOrder(text: string): Parts | undefined {
  const date = firstMatch(DATE_PATTERNS, text)
  if (date === undefined) return undefined
  const rest = text.slice(date[0].length)
  if (rest === "") return date.groups
  const parts = firstMatch(CLOCK_PATTERNS, rest)?.groups as Record<string, string | undefined> | undefined
  if (parts === undefined) return undefined
  // To spread a match's groups would take longer than all the rest.
  for (const name in date.groups) parts[name] ??= date.groups[name]
  parts["meridiem"] ??= parts["early"]
  return parts
}

function firstMatch(among: ReadonlyArray<Pattern>, text: string): RegExpExecArray | undefined {
  for (const pattern of among) {
    const match = pattern().exec(text)
    if (match !== null) return match
  }
  return undefined
}

/** The start of the day as if in UTC, or `NaN`. `order` and `language` count only for parts that need them. */
export function dayOf(parts: Parts, order?: DateOrder, language = ""): number {
  const { first, second, third, monthName, quarter, halfYear, week, dayOfYear } = parts
  if (first !== undefined) {
    const [year, month, day] =
      order === "dmy" ? [third, second, first] : order === "mdy" ? [third, first, second] : [first, second, third]
    return day!.length > 2 ? NaN : dayOf({ year, month, day })
  }
  const year = fullYear(Number(parts.year), parts.year!.length)
  if (week !== undefined) return dayInWeek(year, Number(week), Number(parts.weekday ?? 1))
  if (dayOfYear !== undefined) return within(year, dayStart(year, 1, 1) + (Number(dayOfYear) - 1) * DAY)
  if (quarter !== undefined) return dayStart(year, 3 * Number(quarter) - 2, 1)
  if (halfYear !== undefined) return dayStart(year, 6 * Number(halfYear) - 5, 1)
  const month = monthName === undefined ? Number(parts.month ?? 1) : monthNamed(monthName)
  return dayStart(year, (typeof month === "object" ? month.get(language) : month) ?? 0, Number(parts.day ?? 1))
}

/** The year that a number of `digits` digits stands for. Two are read as POSIX does: 69 to 99 are the 1900s. */
function fullYear(year: number, digits: number): number {
  return digits === 4 ? year : digits === 2 ? year + (year < 69 ? 2000 : 1900) : NaN
}

const within = (year: number, day: number): number => (new Date(day).getUTCFullYear() === year ? day : NaN)

/** An ISO week begins on a Monday, and belongs to the year of its Thursday. The first one holds 4 January. */
function dayInWeek(year: number, week: number, weekday: number): number {
  const fourth = dayStart(year, 1, 4)
  const thursday = fourth + (4 - (new Date(fourth).getUTCDay() || 7) + 7 * (week - 1)) * DAY
  return within(year, thursday) + (weekday - 4) * DAY
}

/** The milliseconds since midnight, or `NaN`. */
export function millisOf({ hour = "0", minute = "0", seconds = "0", fraction = "", meridiem }: Parts): number {
  let hours = Number(hour)
  if (meridiem !== undefined) hours = hours > 12 ? NaN : (hours % 12) + (AFTERNOON.test(meridiem) ? 12 : 0)
  const millis = hours * HOUR + Number(minute) * MINUTE + Number(seconds + fraction.padEnd(3, "0").slice(0, 3))
  return millis <= DAY && Number(minute) < 60 && Number(seconds) < 60 ? millis : NaN
}

/** How far ahead of UTC the time may be, by what it says. None if that makes no sense; `undefined` if it is silent. */
export function offsetsOf({ offset, zone }: Parts): ReadonlyArray<number> | undefined {
  if (offset === undefined && zone === undefined) return undefined
  const name = zone?.toUpperCase() ?? "UTC"
  const [, ...named] = ZONE_ABBREVIATIONS.find(([names]) => names.split(" ").includes(name)) ?? [""]
  if (offset === undefined) return named.map((hours) => hours * HOUR)
  const [, hours, minutes = 0] = /^.(\d\d?):?(\d\d)?$/.exec(offset)!
  if (named[0] !== 0 || Number(hours) > 23 || Number(minutes) > 59) return []
  return [(offset[0] === "-" ? -1 : 1) * (Number(hours) * HOUR + Number(minutes) * MINUTE)]
}
