import fc from "fast-check"
import { Collector } from "millrace"
import { expect, test } from "vitest"

test("quantile interpolates between its neighbours, in numeric order", () => {
  const found = [0, 0.25, 0.5, 0.875, 1].map((q) => Collector.quantile(q).collect([100, 9, 20, -5, 10]))
  expect(found).toEqual([-5, 9, 10, 60, 100])
})

test.each(["quantile", "approxQuantile"])("%s skips gaps, takes infinities, and is NaN of nothing", (name) => {
  const median = Collector[name](0.5, (row) => row.n)
  const medianOf = (...numbers) => median.collect(numbers.map((n) => ({ n })))
  expect([medianOf(), medianOf(null, NaN), medianOf(null, 7, undefined)]).toEqual([NaN, NaN, 7])
  expect([medianOf(-1, 0, 1), medianOf(1, Infinity, Infinity), medianOf(-1e308, 1e308)]).toEqual([0, Infinity, 0])
})

test("approxQuantile is within 1% at every rank, for numbers of any size and sign", () => {
  const numbers = fc.double({ noNaN: true, noDefaultInfinity: true }).filter((n) => n === 0 || Math.abs(n) > 1e-300)
  const close = fc.property(fc.array(numbers, { minLength: 17, maxLength: 17 }), (input) => {
    input
      .toSorted((a, b) => a - b)
      .forEach((exact, rank) => {
        const estimate = Collector.approxQuantile(rank / 16).collect(input)
        expect(Math.abs(estimate - exact)).toBeLessThanOrEqual(Math.abs(exact) / 100)
      })
  })
  fc.assert(close, { seed: 8 })
})

test("approxQuantile holds 117 counters for a power of ten, however many numbers it has seen", () => {
  const { initial, step } = Collector.approxQuantile(0.5)
  let state = initial()
  for (let n = 100_000; n < 1_000_000; n += 3) state = step(state, n)
  expect(state.buckets.size).toBeLessThanOrEqual(117)
})
