// The first pass over JSON, which checks all of each object, and notes the spans of the members that are wanted.

import { CLOSE_OBJECT, COMMA, MINUS, OPEN_OBJECT, QUOTE, SPACE, ZERO } from "../src/ascii"
import {
  AFTER_LAST,
  CELL_BYTES,
  CELLS,
  COLUMNS,
  DEFERRED,
  ELEMENT,
  EMPTY,
  END_OF_SLOTS,
  ESCAPED,
  FIRST,
  INTEGER,
  IS_OPTIONAL,
  KIND,
  MAX_ROW_BYTES,
  NUMBER,
  OBJECT,
  PLACES,
  PREFIX_LENGTH,
  QUOTED,
  SEEN_IN,
  SLOT,
  SLOT_BYTES,
  SLOTS,
  STRING,
  TIME,
} from "../src/quick/protocol"
import { field, FIRST_CELL, hasPrefix, setField } from "./cells"
import { readColumns } from "./columns"
import { findInString, skipSpace, skipString, skipValue, takeBreaksAsSpace, toValue } from "./json-syntax"
import { setHeading, setSpan } from "./slots"
import { afterLineBreak, byteAt, digitAt, NULL, wordAt } from "./text"

/** Each object fills a line, or else `isInArray`. Its keys may come in any order. */
export function scanJson(isInArray: bool): i32 {
  const width = field(CELLS, COLUMNS)
  const maxRowBytes = field(CELLS, MAX_ROW_BYTES)
  takeBreaksAsSpace(isInArray)
  const root = FIRST_CELL + width * CELL_BYTES
  const stride = (1 + width) * SLOT_BYTES
  let heading = SLOTS
  for (let start = 0; heading + stride <= END_OF_SLOTS; heading += stride) {
    if (isInArray) {
      if (byteAt((start = skipSpace(start))) !== COMMA) break
      start = skipSpace(start + 1)
    }
    let end = byteAt(start) === OPEN_OBJECT ? scanObject(root, start, heading) : -1
    if (end < 0 || end - start > maxRowBytes || !fillGaps(root, heading)) break
    if (!isInArray && (end = afterLineBreak(end)) < 0) break
    setHeading(heading, start, end, isInArray ? ELEMENT : 0, width)
    start = end
  }
  readColumns(width, width, heading)
  return heading
}

/** Tells whether the columns that had no member may be empty. */
function fillGaps(root: i32, heading: i32): bool {
  for (let cell = FIRST_CELL; cell < root; cell += CELL_BYTES) {
    if (field(cell, SEEN_IN) !== heading && !leaveEmpty(cell, heading)) return false
  }
  return true
}

function leaveEmpty(cell: i32, heading: i32): bool {
  setSpan(heading + field(cell, SLOT), 0, 0, EMPTY)
  return field(cell, IS_OPTIONAL) !== 0
}

/** The search for a key begins after the last one that was found, so keys in the columns' order are found at once. */
function scanObject(object: i32, at: i32, heading: i32): i32 {
  const first = field(object, FIRST)
  const afterLast = field(object, AFTER_LAST)
  if (byteAt((at = inline.always(skipSpace(at + 1)))) === CLOSE_OBJECT) return at + 1
  let member = first
  while (true) {
    let left = afterLast - first
    while (left > 0 && !inline.always(hasPrefix(member, at))) {
      left -= CELL_BYTES
      if ((member += CELL_BYTES) === afterLast) member = first
    }
    if (left === 0) at = skipMember(at)
    else if ((at = inline.always(toValue(at + field(member, PREFIX_LENGTH)))) >= 0) {
      at = scanValue(field(member, FIRST), at, heading)
      if ((member += CELL_BYTES) === afterLast) member = first
    }
    if (at < 0) return -1
    if (byteAt((at = inline.always(skipSpace(at)))) !== COMMA) return byteAt(at) === CLOSE_OBJECT ? at + 1 : -1
    at = inline.always(skipSpace(at + 1))
  }
}

/** A key with an escape is declined, since it may spell one that is wanted. */
function skipMember(at: i32): i32 {
  if (byteAt(at) !== QUOTE || byteAt((at = findInString(at + 1))) !== QUOTE) return -1
  return (at = toValue(at + 1)) < 0 ? -1 : skipValue(at)
}

/** A value that comes twice is declined. One that its column would not read as it reads a cell of CSV is deferred. */
function scanValue(cell: i32, at: i32, heading: i32): i32 {
  if (field(cell, SEEN_IN) === heading) return -1
  setField(cell, SEEN_IN, heading)
  const kind = field(cell, KIND)
  const slot = heading + field(cell, SLOT)
  if (byteAt(at) === QUOTE && kind !== OBJECT) {
    const stop = inline.always(findInString(at + 1))
    const end = byteAt(stop) === QUOTE ? stop + 1 : skipString(stop)
    const mark = kind === NUMBER || kind === INTEGER ? QUOTED | DEFERRED : QUOTED
    setSpan(slot, at + 1, end - 1, end - 1 === stop ? mark : mark | ESCAPED)
    return end
  }
  if (wordAt(at) === NULL) return kind === OBJECT || leaveEmpty(cell, heading) ? at + 4 : -1
  if (kind === OBJECT) return byteAt(at) === OPEN_OBJECT ? scanObject(cell, at, heading) : -1
  const end = inline.always(afterBare(at))
  setSpan(slot, at, end, kind === STRING || (kind === TIME && field(cell, PLACES) < 0) ? DEFERRED : 0)
  return end
}

/** A short number is not checked here. Either its column reads it, or it is deferred and parsed. */
function afterBare(at: i32): i32 {
  const first = at + i32(byteAt(at) === MINUS)
  if (digitAt(first) > 9 || (byteAt(first) === ZERO && digitAt(first + 1) <= 9)) return skipValue(at)
  const bytes = v128.load(at)
  const closes = v128.or(i8x16.eq(bytes, i8x16.splat(i8(COMMA))), i8x16.eq(bytes, i8x16.splat(i8(CLOSE_OBJECT))))
  const ends = i8x16.bitmask(v128.or(closes, i8x16.le_u(bytes, i8x16.splat(i8(SPACE)))))
  return ends !== 0 ? at + ctz(ends) : skipValue(at)
}
