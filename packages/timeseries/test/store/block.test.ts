import fc from "fast-check"
import { expect, it } from "vitest"
import { Block } from "../../src/store/block.ts"
import { runs } from "../support/outcome.ts"

const bitsOf = (doubles) => new BigUint64Array(doubles.buffer).join()

/** Any 64 bits, or the last ones with a run of them flipped, so that runs of every width and place are met. */
const values = fc
  .array(fc.tuple(fc.bigInt(0n, 2n ** 64n - 1n), fc.bigInt(0n, 64n), fc.bigInt(0n, 63n)), {
    minLength: 1,
    maxLength: 60,
  })
  .map((flips) => {
    let bits = 0n
    const all = BigUint64Array.from(flips, ([run, narrow, shift]) => (bits ^= (run >> narrow) << shift))
    return new Float64Array(all.buffer)
  })

const instant = fc.oneof(
  fc.integer({ min: -40, max: 40 }),
  fc.integer(),
  fc.integer({ min: 1 - 2 ** 50, max: 2 ** 50 - 1 }),
)
const anyInstant = fc.oneof(instant, fc.double({ min: -8.64e15, max: 8.64e15, noNaN: true }), fc.constant(-0))
const times = fc.oneof(...[instant, anyInstant].map((time) => fc.array(time, { minLength: 60, maxLength: 60 })))

it("gives back any times and any values bit for bit", () => {
  const property = fc.property(times, values, (someTimes, someValues) => {
    const size = someValues.length
    const points = { times: Float64Array.from(someTimes.slice(0, size)).toSorted(), values: someValues, size }
    const opened = Block.cut(points)[0].open()
    expect(bitsOf(opened.times)).toBe(bitsOf(points.times))
    expect(bitsOf(opened.values)).toBe(bitsOf(points.values))
  })
  fc.assert(property, runs(300))
})
