import * as Effect from "effect/Effect"
import fc from "fast-check"
import { Stream, UnsortedError } from "millrace"
import { expect, test } from "vitest"
import { outcomeOf } from "../support/simulate.ts"

const itself = (key) => key
const join = (left, right, options = {}) =>
  Stream.from(left).joinSorted(Stream.from(right), { left: itself, right: itself, ...options })

/** The join by nested loops. */
function modelOf(lefts, rights, how) {
  const match = (l, r) => l.key !== null && l.key === r.key
  const pairs = lefts.flatMap((l) => {
    const found = rights.filter((r) => match(l, r)).map((r) => [l, r])
    return found.length === 0 && how !== "inner" ? [[l, undefined]] : found
  })
  const strays = how === "full" ? rights.filter((r) => !lefts.some((l) => match(l, r))) : []
  return [...pairs, ...strays.map((r) => [undefined, r])]
}

test.each(["inner", "left", "full"])("a %s join gives what nested loops give, in order of key", (how) => {
  const side = fc.array(fc.option(fc.nat(2), { freq: 5 })).map((steps) => {
    let key = 0
    return steps.map((step, id) => ({ id, key: step === null ? null : (key += step) }))
  })
  const agrees = fc.asyncProperty(side, side, fc.boolean(), async (lefts, rights, waits) => {
    const streamOf = (rows) => Stream.from(rows).tap(() => (waits ? Effect.sleep(1) : Effect.void))
    const key = (row) => row.key
    const { items, reasons } = await outcomeOf(
      streamOf(lefts).joinSorted(streamOf(rights), { left: key, right: key, how }),
    )
    expect([...items.filter(([l]) => l), ...items.filter(([l]) => !l), ...reasons]).toEqual(modelOf(lefts, rights, how))
    const keys = items.map(([l, r]) => (l ?? r).key).filter((each) => each !== null)
    expect(keys).toEqual(keys.toSorted((a, b) => a - b))
  })
  return fc.assert(agrees, { seed: 12, numRuns: 100 })
})

test.each([
  ["text", ["a", "b"], ["b", "c"], "b"],
  ["numbers, not their text", [9, 10], [10, 11], 10],
  ["big integers", [9n, 10n], [10n], 10n],
  ["dates", [new Date(1), new Date(2)], [new Date(2)], new Date(2)],
  [
    "tuples",
    [
      ["a", 9],
      ["a", 10],
      ["b", 1],
    ],
    [
      ["a", 10],
      ["b", 2],
    ],
    ["a", 10],
  ],
])("keys may be %s", async (_, left, right, common) => {
  expect(await join(left, right).toArray()).toEqual([[common, common]])
})

test("keys may have an order of their own", async () => {
  expect(await join([3, 2, 1], [2, 0], { order: (a, b) => b - a }).toArray()).toEqual([[2, 2]])
})

test.each([
  ["undefined", undefined, 1],
  ["NaN", NaN, 1],
  ["an invalid date", new Date(NaN), new Date(1)],
  ["a tuple with NaN", ["a", NaN], ["a", 1]],
  ["a tuple with null", ["a", null], ["a", 1]],
])("a key that is %s matches nothing", async (_, missing, present) => {
  expect(await join([missing, present], [missing, present]).toArray()).toEqual([[present, present]])
})

test("keys that cannot be compared are refused, not matched", async () => {
  await expect(join([10], ["10"]).toArray()).rejects.toThrow(/number and string.*order/)
  await expect(join([{ id: 1 }], [{ id: 2 }]).toArray()).rejects.toThrow(/order/)
})

test.each([
  ["left", [1, 5, 3], [1, 9]],
  ["right", [1, 9], [1, 5, 3]],
])("an unsorted %s side is a typed error that shows both keys", async (side, left, right) => {
  const { items, reasons } = await outcomeOf(join(left, right))
  expect({ items, reasons }).toEqual({ items: [[1, 1]], reasons: [{ fail: expect.any(UnsortedError) }] })
  expect(reasons[0].fail.message).toMatch(new RegExp(`${side} side.*position 2, 3 follows 5`))
})

test("an inner join ends with its shorter side, so the other may be endless", async () => {
  const naturals = Stream.range(0, Infinity)
  expect(await join(naturals, [2]).toArray()).toEqual([[2, 2]])
  expect(await join([2], naturals).toArray()).toEqual([[2, 2]])
})

test("a failure of the right side does not make a left element look unmatched", async () => {
  const outcome = await outcomeOf(join([1, 2], Stream.make(1).concat(Stream.fail("no")), { how: "left" }))
  expect(outcome).toEqual({ items: [[1, 1]], reasons: [{ fail: "no" }] })
})
