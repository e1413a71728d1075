import { DAY } from "@millrace/base"
import { NO_BYTE, POINT } from "../ascii.ts"
import { COUNTS } from "../values/notations.ts"
import { type Place, QuickColumn } from "./column.ts"
import type { Kernel } from "./kernel.ts"
import * as protocol from "./protocol.ts"
import type { Slots } from "./slots.ts"

const { DECIMAL, HAS_CLOCK, JOINT, LIMIT, LOCAL, LONGEST_PREFIX, MIDNIGHT, NO_DATES, ORDER, PLACES, SHAPE } = protocol
const ORDERS = { dmy: protocol.DMY, mdy: protocol.MDY, ymd: protocol.YMD, unsettled: protocol.UNSETTLED }
const PLACES_IN = { seconds: 0, milliseconds: 3, microseconds: 6, nanoseconds: 9 }

/** The text before a time of day, if that ends in a date. It has no word such as "PM" that bears on the hour. */
const BEFORE_CLOCK = /^.*?\d\.?(?:[T:_]|,? )(?=\d\d?:\d\d)/
/** The end of a given format that the kernel reads as the format does. */
const FORMAT_OF_CLOCK = /(?:%[HI]:%M(?::%S)?|%[TR])(?:\.%[fL])?(?: ?%p)?(?: ?%z)?$/
const SAFE_TO_MATCH = /^[ !#-[\]-~]+$/

/** Times in any notation. The kernel reads a date itself if that is three numbers, and else is taught it from the column. */
export class TimeColumn extends QuickColumn {
  /** Whether a mark for no value could pass for a time, so that the kernel must be taught nothing. */
  private readonly isBarred: boolean

  constructor(
    private readonly place: Place,
    private readonly kernel: Kernel,
  ) {
    super(place, place.isJoined ? protocol.JOINED_TIME : protocol.TIME)
    this.isBarred = !this.setSuspects() || this.column.missing.some((mark) => mark.length > 5 && /\d/.test(mark))
    this.cell.set(DECIMAL, POINT).set(PLACES, -1).set(SHAPE, -1)
    this.cell.set(JOINT, place.isJoined ? place.delimiter! : NO_BYTE)
  }

  /** For a column with a zone. `undefined` near a change of the clocks, where the order of the rows counts. */
  instantIn(slots: Slots, slot: number): number | undefined {
    const value = slots.value(slot)
    if (!(slots.mark(slot) & LOCAL)) return value
    const zone = this.column.clock!
    return zone.needsOrder(value) ? undefined : zone.instant(value)
  }

  override catchUp(text?: string): void {
    if (this.isBarred) return
    const { notation, order } = this.column.times!
    const { settled = "unsettled" } = notation
    const unit = !this.place.isJoined && settled in COUNTS ? (settled as keyof typeof COUNTS) : undefined
    this.cell.set(ORDER, settled === "dates" ? ORDERS[order.settled ?? "unsettled"] : NO_DATES)
    this.cell.set(PLACES, unit === undefined ? -1 : PLACES_IN[unit])
    if (unit !== undefined) this.cell.setDouble(LIMIT, COUNTS[unit].limit)
    if (text !== undefined && (settled === "dates" || settled === "pattern")) this.teach(text.trim())
  }

  /** Gives the kernel the date of this cell, unless that holds the delimiter. */
  private teach(text: string): void {
    const { column, cell, place } = this
    const { times } = column
    const written = SAFE_TO_MATCH.test(text) && !column.isMissing(text) ? times!.examine(text) : undefined
    if (written === undefined || !("wall" in written)) return
    const { format } = times!
    const length =
      format === undefined || FORMAT_OF_CLOCK.test(format) ? BEFORE_CLOCK.exec(text)?.[0].length : undefined
    const clock = length === undefined ? undefined : this.kernel.clockIn(text.slice(length))
    const hasClock =
      clock !== undefined &&
      (written.wall - clock.millis) % DAY === 0 &&
      String(written.offsets) === String(clock.offset)
    const date = hasClock ? text.slice(0, length) : text
    const isUsable = date.length <= LONGEST_PREFIX && !date.includes(String.fromCharCode(place.delimiter ?? 0))
    if (!isUsable || (!hasClock && written.offsets !== undefined)) return
    cell.setPrefix(date).set(HAS_CLOCK, Number(hasClock))
    cell.setDouble(MIDNIGHT, written.wall - (hasClock ? clock.millis : 0))
    cell.set(SHAPE, hasClock && format !== undefined ? clock.shape : -1)
  }
}
