// The first pass over CSV, which notes the span of each cell that is read.

import { QUOTE } from "../src/ascii"
import {
  CELL_BYTES,
  CELL_COUNT,
  CELLS,
  COLUMNS,
  DELIMITER,
  DOUBTFUL,
  END_OF_SLOTS,
  ESCAPED,
  JOINED_TIME,
  KIND,
  MAX_ROW_BYTES,
  MOST_TEXT_BYTES,
  OPENINGS,
  QUOTED,
  SLOT,
  SLOT_BYTES,
  SLOTS,
  WIDTH,
} from "../src/quick/protocol"
import { field, FIRST_CELL } from "./cells"
import { readColumn, readColumns } from "./columns"
import { setHeading, setSpan } from "./slots"
import { afterLineBreak, byteAt, stopsAt } from "./text"

/** The index of every delimiter, quote and control character in the text, in 16 bits. */
const STOPS = memory.data(2 * (MOST_TEXT_BYTES + 128), 16)

export function scanCsv(length: i32): i32 {
  const count = field(CELLS, CELL_COUNT)
  const width = field(CELLS, COLUMNS)
  const delimiter = field(CELLS, DELIMITER)
  listStops(length, delimiter)
  if (width === 0) {
    const end = inline.always(split(0, 0, delimiter))
    for (let heading = SLOTS; heading < end;) {
      const first = heading + SLOT_BYTES
      heading = first + load<u16>(heading, WIDTH) * SLOT_BYTES
      readColumn(FIRST_CELL, first, heading, SLOT_BYTES)
    }
    return end
  }
  const end = inline.always(split(count, width, delimiter))
  readColumns(count, width, end)
  return end
}

/** The list goes at least as far as the zero after the text. */
function listStops(length: i32, delimiter: i32): void {
  const stop = i8x16.splat(i8(delimiter))
  for (let at = 0, next = STOPS; at <= length; at += 64) {
    const low = inline.always(stopsAt(at, stop)) | (inline.always(stopsAt(at + 16, stop)) << 16)
    const high = inline.always(stopsAt(at + 32, stop)) | (inline.always(stopsAt(at + 48, stop)) << 16)
    for (let bits = u64(u32(low)) | (u64(u32(high)) << 32); bits !== 0; bits &= bits - 1, next += 2) {
      store<u16>(next, at + i32(ctz(bits)))
    }
  }
}

/** A cell that is not read has its span put in the heading, which is filled in last. */
function split(count: i32, width: i32, delimiter: i32): i32 {
  const afterLast = FIRST_CELL + count * CELL_BYTES
  let heading = SLOTS
  let next = STOPS - 2
  for (let start = 0; heading + width * SLOT_BYTES < END_OF_SLOTS;) {
    let cell = FIRST_CELL
    let slot = heading
    let stop = start - 1
    let byte = 0
    do {
      if (width !== 0 && field(cell, KIND) === JOINED_TIME && byteAt(load<u16>((next += 2))) !== delimiter)
        return heading
      let from = stop + 1
      let to = (stop = load<u16>((next += 2)))
      let mark = 0
      if ((byte = byteAt(stop)) === QUOTE) {
        if (stop !== from++) return heading
        for (mark = QUOTED; ; mark = QUOTED | ESCAPED) {
          do byte = byteAt((to = load<u16>((next += 2))))
          while (byte === delimiter)
          if (byte !== QUOTE || (stop = load<u16>((next += 2))) !== to + 1) return heading
          if ((byte = byteAt(stop)) !== QUOTE) break
        }
      }
      if (width !== 0) slot = heading + field(cell, SLOT)
      else if ((slot += SLOT_BYTES) === END_OF_SLOTS) return heading
      setSpan(slot, from, to, mark)
    } while ((width === 0 || (cell += CELL_BYTES) < afterLast) && byte === delimiter)

    // A delimiter may follow the last cell.
    const last = byte === delimiter ? stop + 1 : stop
    const end = inline.always(afterLineBreak(last))
    if (cell < afterLast || end < 0 || last - start > field(CELLS, MAX_ROW_BYTES)) break
    const filled = width === 0 ? (slot - heading) / SLOT_BYTES : width
    const opening = byteAt(start + i32(byteAt(start) === QUOTE)) & 0x7f
    setHeading(heading, start, end, load<u8>(CELLS + opening, OPENINGS) * DOUBTFUL, filled)
    heading += (1 + filled) * SLOT_BYTES
    next += 2 * (end - 1 - stop)
    start = end
  }
  return heading
}
