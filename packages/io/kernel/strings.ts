import { ID_BITS, NO_ID } from "../src/quick/protocol"

// A table of the short strings that were seen last, by any reader. Names and codes repeat from row to row, and a reader
// that knows a string by its id need not make it again. A string may be in either of two places, and a new one replaces
// them in turn, so the table never grows.

const LONGEST = 32
const PLACE_BITS = ID_BITS - 1
const PLACES = 1 << PLACE_BITS
/** The bytes of each string, followed by zeros. No string that is scanned has a zero in it. */
const KEYS = memory.data(PLACES * LONGEST, 16)
const IDS = memory.data(PLACES * 8, 8)
/** From `LONGEST - n` on, what keeps the first `n` bytes. */
const MASKS = memory.data<i64>([-1, -1, -1, -1, 0, 0, 0, 0])

/** The golden ratio as a 64-bit fraction, which spreads similar keys well. */
const SPREAD: u64 = 0x9e37_79b9_7f4a_7c15

let firstId: f64 = 0

/** Keeps this kernel's ids apart from those of the other. */
export function becomeSecond(): void {
  firstId = PLACES
}

/** A string gets its id when it is seen again, so one that never repeats costs its reader nothing. */
export function idOf(at: i32, length: i32): f64 {
  if (length > LONGEST) return NO_ID
  const low = v128.and(v128.load(at), v128.load(MASKS + LONGEST - length))
  const high = v128.and(v128.load(at, 16), v128.load(MASKS + LONGEST - length, 16))
  const mixed = i64x2.add(low, i64x2.add(high, i64x2.shl(high, 3)))
  const hash = ((u64(i64x2.extract_lane(mixed, 1)) * SPREAD) ^ i64x2.extract_lane(mixed, 0)) * SPREAD
  const place = i32(hash >> (64 - PLACE_BITS))
  return inline.always(holds(place, low, high)) ? idAt(place) : findOrAdd(place, low, high)
}

function findOrAdd(first: i32, low: v128, high: v128): f64 {
  const second = first ^ 1
  if (holds(second, low, high)) return idAt(second)
  const place = idAt(first) <= idAt(second) ? first : second
  v128.store(place * LONGEST, low, KEYS)
  v128.store(place * LONGEST, high, KEYS + 16)
  // Each place counts for itself, so its ids stay exact for 2^40 strings.
  store<f64>(place * 8, max(idAt(place), firstId + place) + 2 * PLACES, IDS)
  return NO_ID
}

function holds(place: i32, low: v128, high: v128): bool {
  const key = place * LONGEST
  return !v128.any_true(v128.or(v128.xor(v128.load(key, KEYS), low), v128.xor(v128.load(key, KEYS + 16), high)))
}

function idAt(place: i32): f64 {
  return load<f64>(place * 8, IDS)
}
