import { CELL_BYTES, CELLS, PREFIX, PREFIX_LENGTH, SUSPECT_COUNT, SUSPECTS } from "../src/quick/protocol"

/** The cell after the one that describes the rows. */
export const FIRST_CELL = CELLS + CELL_BYTES

export function field(cell: i32, offset: i32): i32 {
  return load<i32>(cell + offset)
}

export function setField(cell: i32, offset: i32, value: i32): void {
  store<i32>(cell + offset, value)
}

export function hasPrefix(cell: i32, at: i32): bool {
  const length = field(cell, PREFIX_LENGTH)
  return sameBytes(cell, at, 0) >= length || (length > 16 && hasLongPrefix(cell, at, length))
}

function hasLongPrefix(cell: i32, at: i32, length: i32): bool {
  for (let n = 0; n < length; n += 16) if (sameBytes(cell, at, n) < min(length - n, 16)) return false
  return true
}

/** How many bytes of the prefix, from `n` on, are in the text. At most 16. */
function sameBytes(cell: i32, at: i32, n: i32): i32 {
  return ctz(~i8x16.bitmask(i8x16.eq(v128.load(at + n), v128.load(cell + n, PREFIX))))
}

export function isSuspect(cell: i32, value: f64): bool {
  for (let n = field(cell, SUSPECT_COUNT); n-- > 0;) if (load<f64>(cell + 8 * n, SUSPECTS) === value) return true
  return false
}
