import { Fn } from "millrace/option-either"
import { describe, expect, test, vi } from "vitest"

describe("curry", () => {
  test("a partial application can be used many times", () => {
    const afterA = Fn.curry((a, b, c) => a + b + c)("a")
    const afterB = afterA("b")
    expect([afterB("c"), afterB("d"), afterA("x")("y")]).toEqual(["abc", "abd", "axy"])
  })

  test("takes one argument at a time, so it is safe in map", () => {
    expect([1, 2].map(Fn.curry((a, b) => a * b)(10))).toEqual([10, 20])
  })

  test("undefined counts as an argument, and uncurry undoes it", () => {
    expect(Fn.uncurry(Fn.curry((a, b, c) => [a, b, c]))(undefined, 2, undefined)).toEqual([undefined, 2, undefined])
  })
})

describe("memoizeByValue", () => {
  test("calls once for equal arguments, and tells different ones apart", () => {
    const f = vi.fn(() => ({}))
    const memoized = Fn.memoizeByValue(f)
    const calls = () => [[], [undefined], [null], [1], ["1"], [NaN], [1, 2], [[1, 2]], [{ a: [1] }], [{ a: [2] }]]
    const results = calls().map((args) => memoized(...args))
    calls().forEach((args, i) => expect(memoized(...args)).toBe(results[i]))
    expect(f).toHaveBeenCalledTimes(10)
  })

  test("remembers a result of undefined, but not a throw", () => {
    const f = vi.fn().mockImplementationOnce(() => JSON.parse("{"))
    const memoized = Fn.memoizeByValue(f)
    expect(() => memoized(1)).toThrow(SyntaxError)
    expect([memoized(1), memoized(1)]).toEqual([undefined, undefined])
    expect(f).toHaveBeenCalledTimes(2)
  })

  test("forgets the result that has gone unused for longest", () => {
    const computed = []
    const memoized = Fn.memoizeByValue((key) => computed.push(key), { capacity: 2 })
    for (const key of "abacab") memoized(key)
    expect(computed.join("")).toBe("abcb")
  })

  test("holds 1,024 results by default", () => {
    const f = vi.fn()
    const memoized = Fn.memoizeByValue(f)
    for (let n = 0; n <= 1024; n++) memoized(n)
    memoized(1)
    expect(f).toHaveBeenCalledTimes(1025)
    memoized(0)
    expect(f).toHaveBeenCalledTimes(1026)
  })

  test("serves a function that calls itself", () => {
    const fibonacci = Fn.memoizeByValue((n) => (n < 2 ? n : fibonacci(n - 1) + fibonacci(n - 2)), { capacity: 3 })
    expect(fibonacci(70)).toBe(190_392_490_709_135)
  })

  test.each([0, -1, 1.5, NaN])("refuses a capacity of %d", (capacity) => {
    expect(() => Fn.memoizeByValue(String, { capacity })).toThrow(/capacity must be/)
  })
})

test.each(["curry", "uncurry", "memoizeByValue"])("%s refuses what is not a function", (name) => {
  expect(() => Fn[name](3)).toThrow(new TypeError(`Fn.${name}: f must be a function, but is 3.`))
})
