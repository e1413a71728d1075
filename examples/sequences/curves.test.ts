import { runPromise } from "millrace"
import { expect, it } from "vitest"
import { inverse, takagi } from "./curves.ts"

it("inverts a rising or falling function, also at the ends of the interval", async () => {
  const square = (x) => x * x
  expect(await runPromise(inverse(square, 2, [0, 2]))).toBe(Math.SQRT2)
  expect(await runPromise(inverse((x) => 1 / x, 4, [0.1, 10]))).toBe(0.25)
  expect(await runPromise(inverse(square, 1, [1, 2]))).toBe(1)
  expect(await runPromise(inverse(square, 4, [1, 2]))).toBe(2)
  expect(await runPromise(inverse((x) => x, 1e-300, [-1.7e308, 1.7e308]))).toBe(1e-300)
})

it("refuses a value that the function does not reach, and an endless interval", () => {
  expect(() => inverse(Math.sqrt, 3, [0, 4])).toThrow("goes from 0 to 2")
  expect(() => inverse(Math.sqrt, NaN, [0, 4])).toThrow(RangeError)
  expect(() => inverse(Math.sqrt, 3, [0, Infinity])).toThrow(RangeError)
})

it("traces the Takagi curve", async () => {
  const at = (x) => runPromise(takagi(x))
  const heights = await Promise.all([0, 1 / 8, 1 / 4, 3 / 8, 1 / 2, 1, -1 / 8, 7 + 3 / 8, Infinity].map(at))
  expect(heights).toEqual([0, 3 / 8, 1 / 2, 5 / 8, 1 / 2, 0, 3 / 8, 5 / 8, NaN])
  expect(await at(1 / 3)).toBeCloseTo(2 / 3, 14)
})
