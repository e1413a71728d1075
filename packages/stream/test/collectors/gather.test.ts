import fc from "fast-check"
import { Collector, runPromise, Stream } from "millrace"
import { describe, expect, test } from "vitest"
import { upTo } from "../support/probes.ts"

test("join puts its separator only between elements, empty ones too", () => {
  const join = Collector.join("-")
  expect([[], ["a"], ["", ""], [1, "", true]].map((input) => join.collect(input))).toEqual(["", "a", "-", "1--true"])
})

describe("page", () => {
  test("2 of size 3 of the natural numbers is 6, 7, 8 with more, after ten were pulled", async () => {
    let pulled = 0
    const naturals = Stream.range(0, Infinity).map((n) => (pulled++, n))
    expect(await runPromise(naturals.run(Collector.page(2, 3)))).toEqual({ items: [6, 7, 8], index: 2, hasMore: true })
    expect(pulled).toBe(10)
  })

  test("is the slice of its input, for every length, index and size", () => {
    const slices = fc.property(fc.nat(12), fc.nat(5), fc.integer({ min: 1, max: 4 }), (length, asked, size) => {
      const input = upTo(length)
      const pageAt = (index) => ({
        items: input.slice(index * size, (index + 1) * size),
        index,
        hasMore: length > (index + 1) * size,
      })
      expect(Collector.page(asked, size).collect(input)).toEqual(pageAt(asked))
      let last = asked
      while (last > 0 && pageAt(last).items.length === 0) last--
      expect(Collector.page(asked, size, { clamp: true }).collect(input)).toEqual(pageAt(last))
    })
    fc.assert(slices, { seed: 7, numRuns: 500 })
  })

  test("holds one page on its way to a late one", () => {
    const page = Collector.page(5000, 10)
    const state = upTo(20_000).reduce((held, n) => page.step(held, n), page.initial(true))
    expect(JSON.stringify(state).length).toBeLessThan(200)
  })
})

test("topK is the start of a stable sort from the greatest down", () => {
  const byScore = (a, b) => a.score - b.score
  const best = fc.property(fc.array(fc.nat(5), { size: "medium" }), fc.nat(6), (scores, n) => {
    const input = scores.map((score, id) => ({ score, id }))
    expect(Collector.topK(n, byScore).collect(input)).toEqual(input.toSorted((a, b) => byScore(b, a)).slice(0, n))
  })
  fc.assert(best, { seed: 7 })
})

test("topK takes undefined as an element like any other", () => {
  const missingIsGreatest = (a, b) => (a ?? 99) - (b ?? 99)
  expect(Collector.topK(2, missingIsGreatest).collect([1, undefined, 3, 2, 0])).toEqual([undefined, 3])
})

describe("sample", () => {
  test("gives n different elements, or all of a shorter input", () => {
    expect(new Set(Collector.sample(5).collect(upTo(100))).size).toBe(5)
    expect(Collector.sample(5).collect([1, 2, 3]).toSorted()).toEqual([1, 2, 3])
    expect(Collector.sample(0).collect([1, 2, 3])).toEqual([])
  })

  test("favours no element, even across a merge of unequal parts", () => {
    const { initial, step, merge, finish } = Collector.sample(2)
    const stateOf = (input) => input.reduce((state, a) => step(state, a), initial())
    const draws = Array(10).fill(0)
    for (let i = 0; i < 10_000; i++) {
      for (const n of finish(merge(stateOf([0, 1]), stateOf([2, 3, 4, 5, 6, 7, 8, 9])))) draws[n]++
    }
    // Each count has a mean of 2,000 and a standard deviation of 40, so chance does not reach this far.
    expect(draws.filter((count) => Math.abs(count - 2000) > 320)).toEqual([])
  })
})
