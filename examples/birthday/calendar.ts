/** A day of the Gregorian calendar, as the instant at which it begins in UTC. */
export type Day = number

export const DAY = 86_400_000

export interface Span {
  readonly months: number
  readonly days: number
}

/** A date as it was written. Without a year it falls in year 0, which has a 29 February. */
export interface WrittenDate {
  readonly day: Day
  readonly hasYear: boolean
}

// Unlike Date.UTC, this does not read year 52 as 1952.
const dayOf = (year: number, month: number, day: number): Day => new Date(0).setUTCFullYear(year, month - 1, day)

export function today(): Day {
  const now = new Date()
  return dayOf(now.getFullYear(), now.getMonth() + 1, now.getDate())
}

export const iso = (day: Day): string => new Date(day).toISOString().split("T")[0]!

export const weekday = (day: Day): string => new Date(day).toUTCString().slice(0, 3)

/** Reads `M/D/YYYY`, `M/D` or `YYYY-MM-DD`, if there is such a day. */
export function parseDate(text: string): WrittenDate | undefined {
  const match =
    /^(?<month>\d\d?)\/(?<date>\d\d?)(\/(?<year>\d{4}))?$/.exec(text) ??
    /^(?<year>\d{4})-(?<month>\d\d)-(?<date>\d\d)$/.exec(text)
  if (match === null) return undefined
  const { year, month, date } = match.groups!
  const day = dayOf(Number(year ?? 0), Number(month), Number(date))
  return new Date(day).getUTCMonth() + 1 === Number(month) ? { day, hasYear: year !== undefined } : undefined
}

/** `count` spans after `start`. A day that the month lacks runs over into the next. */
export function after(start: Day, { months, days }: Span, count: number): Day {
  const date = new Date(start)
  return date.setUTCMonth(date.getUTCMonth() + count * months, date.getUTCDate() + count * days)
}

/** How many whole spans after `start` have passed by `end`. */
export function spansBetween(start: Day, end: Day, span: Span): number {
  let count = Math.max(0, Math.floor((end - start) / DAY / (31 * span.months + span.days)))
  while (after(start, span, count + 1) <= end) count++
  return count
}
