import { Collector, Either, NotExactlyOneError, Option, runPromise, Stream } from "millrace"
import { expect, test } from "vitest"

const { some, none } = Option
const isLong = (word) => word.length > 1
const byLength = (a, b) => a.length - b.length
const WORDS = ["a", "bb", "c", "dd", "e"]

test.each([
  ["first", Collector.first(), some("a"), 1, none()],
  ["last", Collector.last(), some("e"), 5, none()],
  ["nth", Collector.nth(2), some("c"), 3, none()],
  ["nth past the end", Collector.nth(5), none(), 5, none()],
  ["find", Collector.find(isLong), some("bb"), 2, none()],
  ["findLast", Collector.findLast(isLong), some("dd"), 5, none()],
  ["findIndex", Collector.findIndex(isLong), some(1), 2, none()],
  ["minBy", Collector.minBy(byLength), some("a"), 5, none()],
  ["maxBy", Collector.maxBy(byLength), some("bb"), 5, none()],
  ["reduce", Collector.reduce((a, b) => a + b), some("abbcdde"), 5, none()],
  ["some", Collector.some(isLong), true, 2, false],
  ["every", Collector.every((word) => !isLong(word)), false, 2, true],
  ["only", Collector.only().map((found) => found.failure.found), "many", 2, "none"],
])(
  "%s picks its answer, reads no further, and has one for no input",
  async (_, collector, answer, reads, ofNothing) => {
    let pulled = 0
    const words = Stream.from(WORDS).map((word) => (pulled++, word))
    expect([await runPromise(words.run(collector)), pulled]).toEqual([answer, reads])
    expect(collector.collect([])).toEqual(ofNothing)
  },
)

test("an element that is undefined is found, not missing", () => {
  const always = () => true
  const pickers = [
    Collector.first(),
    Collector.last(),
    Collector.find(always),
    Collector.maxBy(always),
    Collector.reduce(always),
  ]
  for (const picker of pickers) expect(picker.collect([undefined])).toEqual(some(undefined))
  expect(Collector.only().collect([undefined])).toEqual(Either.right(undefined))
})

test("only's error tells none from many in words too", () => {
  const [ofNone, ofMany] = [[], [1, 2]].map((input) => Collector.only().collect(input).failure)
  expect(ofNone).toBeInstanceOf(NotExactlyOneError)
  expect([ofNone.message, ofMany.message]).toEqual([
    expect.stringMatching(/none/),
    expect.stringMatching(/more than one/),
  ])
})
