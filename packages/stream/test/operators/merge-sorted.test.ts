import * as Effect from "effect/Effect"
import * as EffectStream from "effect/Stream"
import fc from "fast-check"
import { Stream, UnsortedError } from "millrace"
import { expect, test } from "vitest"
import { bracketed, upTo } from "../support/probes.ts"
import { outcomeOf } from "../support/simulate.ts"
import { play, record } from "./marbles.ts"

const ascending = (a, b) => a - b

test("is a stable sort of its inputs one after the other, whether or not they wait", () => {
  const inputs = fc.array(fc.tuple(fc.array(fc.nat(6)), fc.boolean()), { maxLength: 6 })
  const byKey = (a, b) => a.key - b.key
  const sorts = fc.asyncProperty(inputs, async (given) => {
    const arrays = given.map(([keys], input) => keys.toSorted(ascending).map((key, i) => ({ key, input, i })))
    const streams = arrays.map((rows, i) => Stream.from(rows).tap(() => (given[i][1] ? Effect.sleep(1) : Effect.void)))
    expect(await outcomeOf(Stream.mergeSorted(streams, byKey))).toEqual({
      items: arrays.flat().toSorted(byKey),
      reasons: [],
    })
  })
  return fc.assert(sorts, { seed: 11, numRuns: 60 })
})

test("takes 10,000 streams, at a logarithmic number of comparisons an element", async () => {
  const [k, each] = [10_000, 5]
  let comparisons = 0
  // 7,919 is prime, so the streams start in a scrambled order.
  const streams = upTo(k).map((i) => Stream.range(0, each - 1).map((round) => round * k + ((i * 7919) % k)))
  const merged = await Stream.mergeSorted(streams, (a, b) => (comparisons++, a - b)).toArray()
  expect([merged.length, merged.findIndex((n, i) => n !== i)]).toEqual([k * each, -1])
  expect(comparisons / merged.length).toBeLessThanOrEqual(2 * Math.log2(k) + 1)
})

test("reads one element of each input ahead, so they may be endless", async () => {
  const pulled = []
  const multiples = (of) => Stream.range(1, Infinity).map((n) => (pulled.push(n * of), n * of))
  expect(
    await Stream.mergeSorted([multiples(2), multiples(5)], ascending)
      .take(3)
      .toArray(),
  ).toEqual([2, 4, 5])
  expect(pulled).toEqual([2, 5, 4, 6])
})

test("waits for a slow input before it emits what that might precede", async () => {
  const merged = Stream.mergeSorted([play("1@0 4@0 end@0"), play("2@50 3@90 end@100")], ascending)
  expect(await record(merged)).toBe("1@50 2@50 3@90 4@100 end@100")
})

test("unsorted input is a typed error that shows the stream, the place and both keys", async () => {
  const { items, reasons } = await outcomeOf(
    Stream.mergeSorted([Stream.make(10, 90), Stream.make(20, 50, 30)], ascending),
  )
  expect(items).toEqual([10, 20, 50])
  expect(reasons).toEqual([{ fail: expect.any(UnsortedError) }])
  expect(reasons[0].fail).toMatchObject({ position: 2, previous: 50, current: 30 })
  expect(reasons[0].fail.message).toMatch(/stream 1 .*position 2, 30 follows 50/)
})

test("a failure of one input releases them all, in reverse", async () => {
  const log = []
  const inputs = [Stream.make(1, 5), Stream.make(2).concat(Stream.fail("no")), Stream.make(3)]
  const merged = Stream.mergeSorted(
    inputs.map((input, i) => bracketed(log, `${i}`, input)),
    ascending,
  )
  expect(await outcomeOf(merged)).toEqual({ items: [1, 2], reasons: [{ fail: "no" }] })
  expect(log).toEqual(["open 0", "open 1", "open 2", "close 2", "close 1", "close 0"])
})

test("takes Effect's streams, from an iterable that can be read only once", async () => {
  const merged = Stream.mergeSorted([EffectStream.make(2, 3), Stream.make(1)].values(), ascending)
  expect(await merged.concat(merged).toArray()).toEqual([1, 2, 3, 1, 2, 3])
})
