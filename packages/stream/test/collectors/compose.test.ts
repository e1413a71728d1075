import { Collector, Option, runPromise, Stream } from "millrace"
import { expect, test, vi } from "vitest"

const C = Collector
const { some } = Option

/** The result for the numbers from 0 up, and how many of them it took. */
async function overNaturals(collector) {
  let pulled = 0
  const naturals = Stream.range(0, 999).map((n) => (pulled++, n))
  return { result: await runPromise(naturals.run(collector)), pulled }
}

test.each([
  ["all stops when its last part has", C.all([C.first(), C.nth(3)]), [some(0), some(3)], 4],
  ["all goes on for a part that never stops", C.all({ a: C.first(), n: C.count() }), { a: some(0), n: 1000 }, 1000],
  ["all of nothing reads nothing", C.all({}), {}, 0],
  ["mapping stops with its collector", C.mapping(String, C.nth(1)), some("1"), 2],
  ["filtering stops with its collector", C.filtering((n) => n % 5 === 4, C.nth(1)), some(9), 10],
  ["flatMapping stops in the middle of an element", C.flatMapping((n) => [n, -n, n], C.nth(4)), some(-1), 2],
  ["slicing stops at its end", C.slicing(2, 5, C.toArray()), [2, 3, 4], 5],
  ["slicing stops with its collector", C.slicing(2, 500, C.first()), some(2), 3],
  ["slicing may have no end", C.slicing(998, Infinity, C.toArray()), [998, 999], 1000],
  ["an empty slice reads nothing", C.slicing(4, 4, C.toArray()), [], 0],
  ["slices nest", C.slicing(2, 9, C.slicing(1, 3, C.toArray())), [3, 4], 5],
  ["takingWhile stops at the first misfit", C.takingWhile((n) => n !== 3, C.toArray()), [0, 1, 2], 4],
  ["takingWhile stops with its collector", C.takingWhile(() => true, C.first()), some(0), 1],
])("%s", async (_, collector, result, pulled) => {
  expect(await overNaturals(collector)).toEqual({ result, pulled })
})

test("a part of all that is done is fed no more", async () => {
  const isTwo = vi.fn((n) => n === 2)
  const { result } = await overNaturals(C.all([C.takingWhile((n) => n !== 1, C.toArray()), C.some(isTwo), C.count()]))
  expect(result).toEqual([[0], true, 1000])
  expect(isTwo).toHaveBeenCalledTimes(3)
})

test("one collector can stand in several places", () => {
  const count = C.count()
  expect(C.all([count, C.filtering(Boolean, count)]).collect([0, 1, 2])).toEqual([3, 2])
})

test("flatMapping leaves an endless iterable when its collector is done", () => {
  function* from(n) {
    for (;;) yield n++
  }
  expect(C.flatMapping(from, C.nth(3)).collect([10])).toEqual(some(13))
})
