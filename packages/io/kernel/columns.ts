// The second pass, which every format shares. It has a loop for each kind of column, which turns spans into values.

import { SPACE } from "../src/ascii"
import {
  BOOLEAN,
  CELL_BYTES,
  DEFERRED,
  EMPTY,
  HAS_IDS,
  INTEGER,
  IS_OPTIONAL,
  JOINED_TIME,
  KIND,
  NO_ID,
  NUMBER,
  OTHER,
  QUOTED,
  SLOT,
  SLOT_BYTES,
  SLOTS,
  STRING,
  TEXT,
  TIME,
  UNREAD,
} from "../src/quick/protocol"
import { field, FIRST_CELL } from "./cells"
import { readBoolean, readNumber } from "./numbers"
import { addMark, defer, endOf, markOf, setSpan, startOf } from "./slots"
import { idOf } from "./strings"
import { byteAt } from "./text"
import { readTime } from "./times"

/** Reads the columns of the first `count` cells, in the rows before the address `end`, which have `width` slots each. */
export function readColumns(count: i32, width: i32, end: i32): void {
  for (let cell = FIRST_CELL; cell < FIRST_CELL + count * CELL_BYTES; cell += CELL_BYTES) {
    readColumn(cell, SLOTS + field(cell, SLOT), end, (1 + width) * SLOT_BYTES)
  }
}

/** Fills in the column's slots from `first` up to `end`, which are `stride` apart. */
export function readColumn(cell: i32, first: i32, end: i32, stride: i32): void {
  const kind = field(cell, KIND)
  if (kind === TEXT || kind === STRING) readTexts(cell, first, end, stride)
  else if (kind === NUMBER || kind === INTEGER) inline.always(readValues(NUMBER, cell, first, end, stride))
  else if (kind === TIME || kind === JOINED_TIME) inline.always(readValues(TIME, cell, first, end, stride))
  else if (kind !== UNREAD) inline.always(readValues(kind === BOOLEAN ? BOOLEAN : OTHER, cell, first, end, stride))
}

function readTexts(cell: i32, first: i32, after: i32, stride: i32): void {
  const hasIds = field(cell, HAS_IDS)
  const isTrimmed = field(cell, KIND) === STRING
  for (let slot = first; slot < after; slot += stride) {
    let start = startOf(slot)
    let end = endOf(slot)
    const mark = markOf(slot)
    if (isTrimmed && mark === 0 && end > start && (byteAt(start) === SPACE || byteAt(end - 1) === SPACE)) {
      while (byteAt(start) === SPACE) start++
      while (end > start && byteAt(end - 1) === SPACE) end--
      setSpan(slot, start, end, mark)
    }
    store<f64>(slot, hasIds && !(mark & (EMPTY | DEFERRED)) ? inline.always(idOf(start, end - start)) : NO_ID)
    if (mark & DEFERRED) defer(slot, slot - field(cell, SLOT))
  }
}

/** Each call is compiled for its `kind`. */
function readValues(kind: i32, cell: i32, first: i32, after: i32, stride: i32): void {
  for (let slot = first; slot < after; slot += stride) {
    let start = startOf(slot)
    const end = endOf(slot)
    let isRead = false
    if (markOf(slot) <= QUOTED) {
      if (byteAt(start) === SPACE) while (byteAt(start) === SPACE) start++
      if (start === end) addMark(slot, EMPTY)
      else if (kind === NUMBER) isRead = inline.always(readNumber(cell, start, end, slot))
      else if (kind === TIME) isRead = inline.always(readTime(cell, start, end, slot))
      else if (kind === BOOLEAN) isRead = readBoolean(start, end, slot)
    }
    if (isRead) continue
    if (markOf(slot) & EMPTY && field(cell, IS_OPTIONAL)) store<f64>(slot, NaN)
    else defer(slot, slot - field(cell, SLOT))
  }
}
