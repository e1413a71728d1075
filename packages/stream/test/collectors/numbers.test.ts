import { Collector } from "millrace"
import { expect, test } from "vitest"

const summary = (f?) =>
  Collector.all({
    sum: Collector.sum(f),
    mean: Collector.mean(f),
    min: Collector.min(f),
    max: Collector.max(f),
    stddev: Collector.stddev(f),
  })

test("they skip null, undefined and NaN", () => {
  const input = [null, 2, undefined, 4, NaN, 6]
  const expected = { sum: 12, mean: 4, min: 2, max: 6, stddev: 2 }
  expect(summary().collect(input)).toEqual(expected)
  expect(summary((row) => row.n).collect(input.map((n) => ({ n })))).toEqual(expected)
  expect(Collector.count().collect([...input, 0, "", false])).toBe(6)
})

test("with too little input, count and sum give 0 and the others NaN", () => {
  expect(Collector.count().collect([])).toBe(0)
  expect(summary().collect([null])).toEqual({ sum: 0, mean: NaN, min: NaN, max: NaN, stddev: NaN })
  expect(summary().collect([-3])).toEqual({ sum: -3, mean: -3, min: -3, max: -3, stddev: NaN })
})

test("sum loses no small value beside a large one, also across a merge", () => {
  const sum = Collector.sum()
  expect(sum.collect([1, 1e100, 1, -1e100])).toBe(2)
  expect(sum.collect(Array(10_000).fill(0.1))).toBe(1000)
  const stateOf = (input) => input.reduce((state, n) => sum.step(state, n), sum.initial())
  expect(sum.finish(sum.merge(stateOf([1, 1e100]), stateOf([1, -1e100])))).toBe(2)
})

test("an infinity is a number", () => {
  expect(summary().collect([1, Infinity, 2])).toMatchObject({ sum: Infinity, mean: Infinity, min: 1, max: Infinity })
  expect(summary().collect([-Infinity])).toMatchObject({ min: -Infinity, max: -Infinity })
  expect(summary().collect([Infinity, -Infinity]).sum).toBeNaN()
})

test("stddev is exact for a constant, and steady far from zero", () => {
  expect(Collector.stddev().collect(Array(1000).fill(0.1))).toBe(0)
  expect(Collector.stddev().collect([4, 7, 13, 16].map((n) => n + 1e12))).toBeCloseTo(Math.sqrt(30), 6)
})

test.each(["sum", "mean", "min", "max", "stddev"])("%s refuses text, and shows it", (name) => {
  expect(() => Collector[name]().collect([1, "2"])).toThrow(/must be a number, but is "2"/)
})
