// The kernel of the readers' quick path, in AssemblyScript. `npm run kernel` compiles it into ../src/quick/binary.ts.
// ../src/quick/protocol.ts describes what it is given and what it leaves.
//
// It defines nothing: whatever it declines is left to the general path. A function that scans or skips takes the index
// at which to begin, and gives the index after what it has passed, or -1 to decline. `inline.always` marks the calls
// that are made for every cell.

import { CELLS, CSV, FORMAT, JSON_ARRAY } from "../src/quick/protocol"
import { field } from "./cells"
import { scanCsv } from "./csv"
import { scanJson } from "./json"

export { hasOffset, millis, offset, scanClock, shape } from "./clock"
export { becomeSecond } from "./strings"

/** Fills slots from a text of this length, and gives the address after them. */
export function scan(length: i32): i32 {
  store<u8>(length, 0)
  const format = field(CELLS, FORMAT)
  return format === CSV ? scanCsv(length) : scanJson(format === JSON_ARRAY)
}
