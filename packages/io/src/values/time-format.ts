import { Ambiguous, Choice, Invalid, type Reading } from "./choice.ts"
import { DATE_ORDERS, type DateOrder, MONTHS, spell } from "./time-spelling.ts"
import type { WallClock } from "./zone.ts"

/** How a column's times are written: as dates, as dates in bare digits, or as a count since 1970. */
export type Notation = "dates" | "digits" | "seconds" | "milliseconds"
const NOTATIONS: ReadonlyArray<Notation> = ["dates", "digits", "seconds", "milliseconds"]

/** A count below this, 1973 in seconds, might as well be a year or a spreadsheet's day number. */
const LEAST_CLEAR_COUNT = 1e8
/** The year 5138 in seconds, and 1973 in milliseconds. */
export const SECONDS_LIMIT = 1e11
export const MILLISECONDS_LIMIT = 1e14

const COUNT = /^-?\d+(\.\d+)?(e\+?\d+)?$/i
const DATE_IN_DIGITS = /^((?:19|20)\d{6})(\d{4}|\d{6})?$/
/** No time is this long, and the patterns are kept from text that is. */
const LONGEST = 100

const NOT_A_TIME = new Invalid("is not a valid date or time.")
const UNCLEAR_COUNT = new Ambiguous(
  `could count seconds, milliseconds, a spreadsheet's days or years. Read it as a number, and convert it.`,
)

/** Reads the times of one column. */
export class TimeFormat {
  readonly notation = new Choice(NOTATIONS)
  readonly order: Choice<DateOrder>

  constructor(
    order: DateOrder | undefined,
    private readonly clock: WallClock | undefined,
  ) {
    this.order = new Choice(order === undefined ? DATE_ORDERS : [order])
  }

  read(text: string): Reading<number> {
    if (text.length > LONGEST) return NOT_A_TIME
    if (!COUNT.test(text)) return this.readAs("dates", text)
    const digits = DATE_IN_DIGITS.exec(text)
    if (digits !== null && this.notation.remaining.includes("digits")) {
      const time = this.readAs("digits", `${digits[1]}T${digits[2] ?? "0000"}`)
      if (!(time instanceof Invalid)) return time
    }
    return this.readCount(Number(text))
  }

  private readAs(notation: Notation, text: string): Reading<number> {
    const spelled = spell(text)
    if (spelled === undefined) return NOT_A_TIME
    if (!this.notation.remaining.includes(notation)) return this.unlikeTheRest()
    const day = typeof spelled.date === "number" ? spelled.date : this.readDate(spelled.date)
    if (day instanceof Invalid) return day
    if (Number.isNaN(day)) return NOT_A_TIME
    if (this.notation.settled === undefined) this.notation.remaining = [notation]
    if (day instanceof Ambiguous) return day
    const wall = day + spelled.millis
    return spelled.offset === undefined ? (this.clock?.instant(wall) ?? wall) : wall - spelled.offset
  }

  private readDate(dateIn: (order: DateOrder) => number): Reading<number> {
    const days = this.order.readings(dateIn)
    if (days.length === 1) return days[0]!
    const orders = this.order.remaining.map((order) => `"${order}"`).join(" or ")
    if (days.length > 1) return new Ambiguous(`could be ${nameDays(days)}. Set dateOrder to ${orders}.`)
    if (DATE_ORDERS.every((order) => Number.isNaN(dateIn(order)))) return NOT_A_TIME
    return new Invalid(`is not a date in the order ${orders}. If that is wrong, set dateOrder.`)
  }

  private readCount(count: number): Reading<number> {
    const size = Math.abs(count)
    if (size >= MILLISECONDS_LIMIT) return new Invalid("is too large for seconds or milliseconds since 1970.")
    const isOpen = this.notation.settled === undefined
    const times = this.notation.readings((notation) => {
      if (notation === "seconds") return size < SECONDS_LIMIT ? Math.round(count * 1000) : NaN
      const looksLikeSeconds = isOpen && size >= LEAST_CLEAR_COUNT && size < SECONDS_LIMIT
      return notation === "milliseconds" && !looksLikeSeconds ? count : NaN
    })
    return times.length > 1 ? UNCLEAR_COUNT : (times[0] ?? this.unlikeTheRest())
  }

  private unlikeTheRest(): Invalid {
    return new Invalid(`is not written as the column's other times are, in ${this.notation.remaining.join(" or ")}.`)
  }
}

function nameDays(days: ReadonlyArray<number>): string {
  const dates = days.map((day) => new Date(day))
  const inOneYear = dates.every((date) => date.getUTCFullYear() === dates[0]!.getUTCFullYear())
  return dates
    .map((date) => `${date.getUTCDate()} ${MONTHS[date.getUTCMonth()]}${inOneYear ? "" : ` ${date.getUTCFullYear()}`}`)
    .join(" or ")
}
