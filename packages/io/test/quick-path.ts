import fc from "fast-check"
import { expect } from "vitest"
import { Stream } from "@millrace/stream"
import { warmUp } from "../src/input/reader.ts"
import { outcomeOf } from "./inputs.ts"

/** Runs `f` with the quick path set up after this many rows. */
export async function warmAfter(rows, f) {
  const before = { ...warmUp }
  Object.assign(warmUp, { rows, bytes: Infinity })
  try {
    return await f()
  } finally {
    Object.assign(warmUp, before)
  }
}

/** Bytes to overwrite, and places at which the input arrives in pieces. */
export const damage = fc.record({
  changes: fc.oneof(
    fc.constant([]),
    fc.array(fc.tuple(fc.nat(), fc.constantFrom(...Buffer.from('",;:{}[]\\ \t\r\n\0.-09eTZ'), 0xe9)), { maxLength: 4 }),
  ),
  cuts: fc.array(fc.nat(), { maxLength: 3 }),
})

/** Expects the same rows, bad rows, warnings and failure from both paths, in the same order, whole and in pieces. */
export async function expectSameOnBothPaths(text, { changes, cuts }, read) {
  const whole = Buffer.from(text)
  for (const [at, byte] of changes) whole[at % whole.length] = byte
  const ends = [...cuts.map((at) => at % whole.length).toSorted((a, b) => a - b), whole.length]
  for (const input of [whole, Stream.from(ends.map((end, n) => whole.subarray(ends[n - 1] ?? 0, end)))]) {
    const run = async () => {
      const events = []
      const rows = read(input, { onBadRow: (error) => void events.push(error.message) })
      const { error, warnings } = await outcomeOf(rows.map((row) => events.push(row)))
      return { events, warnings, error: error?.message }
    }
    expect(await warmAfter(0, run)).toStrictEqual(await warmAfter(Infinity, run))
  }
}

export const RUNS = Number(process.env.MILLRACE_PROPERTY_RUNS ?? 300)

/** For each notation, some cells of it and some that nearly are. */
export const TIMES = [
  "2024-03-25|2024-03-31T02:30|2024-10-27T02:45|2024-10-27T02:00|2024-03-25T06:30:15.1239Z|2024-02-30|2024-03-25T06:30+01|2024-03-25T06:30-01:3|2024-03-25T06:30:00+0130|2024-03-25 06:30:00 +01:00|2024-03-25 |2024-03-25T24:00|2024-03-25T06:30:60|2024-03-25 06:30 UTC|2024-03-25 06:30:00,5|2024-3-5 6:30|2024-03-25T06:30:00.5|2024-03-25T06:30-00:00|2024-03-25 06:30 UTC+1",
  "25.03.2024|25.03.2024 06:30|25.03.2024 6:30:15|26.03.24 06:30|03.25.2024|02.03.2024 06:30|27.10.2024 02:30|25.03.2024 06:30 - 07:00|25.3.202|25.03.2024 06.30",
  "3/25/2024 6:30 PM|3/25/2024 12:05 AM|3/25/2024 12:05:09 PM|3/25/2024 13:30 PM|3/25/2024 0:30 AM|3/4/69 6:30PM|25/3/2024|3/25/2024 6:30 PM -0500|3/25/2024 6:30 pm|3/25/2024 6:30 PST",
  "25 Mar 2024 06:30|25 Mar 2024 07:45:10|25 Mar 2024|25 Mar 2024 6:30 PM|Mon 25 Mar 2024 06:30:00 +0100|Mon 25 Mar 2024 07:30:00|25/Mar/2024:06:30:00 +0000|25/Mar/2024:07:30:00 -0700|Mar 25 06:30:15 UTC 2024|March 2024",
  "1711348200|1711348200.5|1711348200.|1711348200123|1e11|0|-5|1.7e9|99999999999|100000000000",
  "1711348200123456|1711348200123456789|1711348200123|12345|-1711348200123456|1711348200123456.5|01711348200123456",
  "20240325|2024032522|20240325063015|20240230|2024-03-25",
].map((cells) => [...cells.split("|"), ""])
