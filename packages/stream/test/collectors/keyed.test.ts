import { Collector, DuplicateKeyError, Option, runPromise, Stream } from "millrace"
import { expect, test } from "vitest"

const lengthOf = (word) => word.length

test("words grouped by length, upper-cased and kept if longer than one, leave an empty group", async () => {
  const longOnes = Collector.filtering((word) => word.length > 1, Collector.toArray())
  const grouped = Collector.groupBy(
    lengthOf,
    Collector.mapping((word) => word.toUpperCase(), longOnes),
  )
  const groups = await runPromise(Stream.make("a", "bb", "cc", "ddd").run(grouped))
  expect(Object.fromEntries(groups)).toEqual({ 1: [], 2: ["BB", "CC"], 3: ["DDD"] })
})

test("groups come in order of first appearance, and one that is done stops no other", () => {
  const firsts = Collector.groupBy(lengthOf, Collector.first()).collect(["bb", "cc", "a", "dd", "eee"])
  expect([...firsts.keys()]).toEqual([2, 1, 3])
  expect([...firsts.values()]).toEqual(["bb", "a", "eee"].map(Option.some))
})

test("keys are primitives as in a Map", () => {
  const counts = Collector.groupBy((key) => key, Collector.toArray().map(lengthOf))
  expect([...counts.collect([1, "1", NaN, NaN, 0, -0, null, undefined, "__proto__"]).values()]).toEqual([
    1, 1, 2, 2, 1, 1, 1,
  ])
})

test("a group whose state is undefined is not started again", () => {
  const last = Collector.make({ initial: () => "none", step: (previous, a) => (a === "ask" ? previous : a) })
  expect([...Collector.groupBy(() => 0, last).collect([undefined, "ask"])]).toEqual([[0, undefined]])
})

test("the Maps and Sets that come out look up by value", () => {
  const rows = [
    [1, "a"],
    [1, "a"],
    [2, "a"],
  ]
  expect(
    Collector.groupBy((row) => [...row], Collector.count())
      .collect(rows)
      .get([1, "a"]),
  ).toBe(2)
  expect(
    Collector.toMap(
      ([id]) => ({ id }),
      () => 1,
      (a, b) => a + b,
    )
      .collect(rows)
      .get({ id: 1 }),
  ).toBe(2)
  const set = Collector.toSet().collect(rows)
  expect([set.size, set.has([2, "a"]), set.has([3, "a"])]).toEqual([2, true, false])
})

test("toMap gives its merge the earlier value first", () => {
  const joined = Collector.toMap(
    lengthOf,
    (word) => word,
    (earlier, later) => `${earlier}<${later}`,
  )
  expect(joined.collect(["a", "b", "cc", "d"]).get(1)).toBe("a<b<d")
})

test("a repeated key without a merge is an error that names it, even if its value is undefined", async () => {
  const byName = Collector.toMap(
    (name) => name,
    () => undefined,
  )
  const error = await runPromise(Stream.make("ann", "bo", "ann").run(byName)).catch((thrown) => thrown)
  expect(error).toBeInstanceOf(DuplicateKeyError)
  expect(error).toMatchObject({ key: "ann", message: expect.stringMatching(/"ann".*merge/) })
})

test("a key that repeats across a merge of states is the same error", () => {
  const { initial, step, merge } = Collector.toMap((n) => [n], String)
  expect(() => merge(step(initial(), 1), step(initial(), 1))).toThrow(DuplicateKeyError)
})
