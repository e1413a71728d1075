import { MINUS, NO_BYTE, POINT, SPACE, UPPER_T } from "../src/ascii"
import {
  DMY,
  HAS_CLOCK,
  JOINT,
  LIMIT,
  LOCAL,
  MIDNIGHT,
  NO_DATES,
  ORDER,
  PLACES,
  PREFIX,
  PREFIX_LENGTH,
  SHAPE,
  UNSETTLED,
  YMD,
} from "../src/quick/protocol"
import { dayStart, yearIn } from "./calendar"
import { field, hasPrefix, setField } from "./cells"
import { hasOffset, millis, offset, scanClock, shape } from "./clock"
import { readNumber } from "./numbers"
import { addMark } from "./slots"
import { afterDigits, byteAt, numberIn } from "./text"

const SLASH = 0x2f

/**
 * A time in any notation. Rows mostly share their date with the row before, so the cell keeps the bytes of the last one,
 * and only the time of day is scanned.
 */
export function readTime(cell: i32, start: i32, end: i32, slot: i32): bool {
  if (field(cell, PREFIX_LENGTH) === 0 || !inline.always(hasPrefix(cell, start))) {
    if (field(cell, PLACES) >= 0) return readCount(cell, start, end, slot)
    if (field(cell, ORDER) === NO_DATES || !readDate(cell, start)) return false
  }
  const at = start + field(cell, PREFIX_LENGTH)
  const midnight = load<f64>(cell, MIDNIGHT)
  if (!field(cell, HAS_CLOCK)) {
    store<f64>(slot, midnight)
    addMark(slot, LOCAL)
    return at === end
  }
  if (inline.always(scanClock(at)) !== end) return false
  store<f64>(slot, midnight + (millis - offset))
  if (!hasOffset) addMark(slot, LOCAL)
  return field(cell, SHAPE) < 0 || field(cell, SHAPE) === shape
}

/** A count since 1970. */
function readCount(cell: i32, start: i32, end: i32, slot: i32): bool {
  const places = field(cell, PLACES)
  if (places <= 3) {
    if (!readNumber(cell, start, end, slot) || abs(load<f64>(slot)) >= load<f64>(cell, LIMIT)) return false
    if (places === 0) store<f64>(slot, Math.round(load<f64>(slot) * 1000))
    return true
  }
  // The digits past the millisecond are dropped.
  const kept = end - (places - 3)
  store<f64>(slot, numberIn(start, kept))
  return afterDigits(start) === end && kept - start > 5 && kept - start < 14
}

/** Takes a date of three numbers as the cell's prefix, with the mark that a time of day follows. */
function readDate(cell: i32, start: i32): bool {
  const first = afterDigits(start)
  const mark = byteAt(first)
  if (mark !== MINUS && mark !== POINT && mark !== SLASH) return false
  const second = afterDigits(first + 1)
  if (byteAt(second) !== mark || second - first > 3) return false
  const end = afterDigits(second + 1)

  const order = first - start === 4 ? YMD : first - start > 2 ? UNSETTLED : field(cell, ORDER)
  if (order === UNSETTLED || (order === YMD && end - second > 3)) return false
  const a = i32(numberIn(start, first))
  const b = i32(numberIn(first + 1, second))
  const midnight =
    order === YMD
      ? dayStart(yearIn(start, first), b, i32(numberIn(second + 1, end)))
      : dayStart(yearIn(second + 1, end), order === DMY ? b : a, order === DMY ? a : b)
  const next = byteAt(end)
  const joint = field(cell, JOINT)
  const hasClock = joint === NO_BYTE ? next === UPPER_T || next === SPACE : next === joint
  if (isNaN(midnight) || (joint !== NO_BYTE && !hasClock)) return false
  v128.store(cell, v128.load(start), PREFIX)
  setField(cell, PREFIX_LENGTH, end - start + i32(hasClock))
  setField(cell, HAS_CLOCK, i32(hasClock))
  store<f64>(cell, midnight, MIDNIGHT)
  return true
}
