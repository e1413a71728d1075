import { Collector, Option, runPromise, Stream } from "millrace"
import { expect, test, vi } from "vitest"
import { bracketed } from "../support/probes.ts"
import { reasonsOf, simulateExit } from "../support/simulate.ts"

const sumUpTo = (enough) =>
  Collector.make({ initial: () => 0, step: (sum, n) => sum + n, done: (sum) => sum >= enough })

test("done stops the source, and releases it", async () => {
  const log = []
  const numbers = Stream.range(1, Infinity).map((n) => (log.push(n), n))
  expect(await runPromise(bracketed(log, "source", numbers).run(sumUpTo(6)))).toBe(6)
  expect(log).toEqual(["open source", 1, 2, 3, "close source"])
})

test("a collector that is done from the start reads nothing", async () => {
  const source = vi.fn(() => [1])
  expect(await runPromise(Stream.from(source).run(sumUpTo(0)))).toBe(0)
  expect(sumUpTo(0).collect({ [Symbol.iterator]: source })).toBe(0)
  expect(source).not.toHaveBeenCalled()
})

test("collect closes an iterator that it leaves early", () => {
  const log = []
  function* numbers() {
    try {
      for (let n = 1; ; n++) yield (log.push(n), n)
    } finally {
      log.push("closed")
    }
  }
  expect(sumUpTo(3).collect(numbers())).toBe(3)
  expect(log).toEqual([1, 2, "closed"])
})

test("push says when it has had enough, and ignores what comes after", () => {
  const sum = sumUpTo(3).start()
  expect([1, 2, 3].map((n) => [sum.push(n), sum.result()]).join(" ")).toBe("true,1 false,3 false,3")
})

test("each collection has its own state, and a result does not change afterwards", () => {
  const toArray = Collector.toArray()
  const [one, other] = [toArray.start(), toArray.start()]
  one.push("a")
  const earlier = one.result()
  one.push("b")
  expect([earlier, one.result(), other.result()]).toEqual([["a"], ["a", "b"], []])
})

test("map keeps the early stop", async () => {
  expect(await runPromise(Stream.range(1, Infinity).run(sumUpTo(6).map(String)))).toBe("6")
})

test.each(["initial", "step", "done", "finish"])("a throw in %s is a defect, and leaks nothing", async (part) => {
  const log = []
  const broken = Collector.make({ initial: () => 0, step: () => 0, [part]: () => JSON.parse("{") })
  const exit = await simulateExit(bracketed(log, "source", Stream.make(1)).run(broken))
  expect(reasonsOf(exit)).toEqual([{ die: expect.any(SyntaxError) }])
  expect([[], ["open source", "close source"]]).toContainEqual(log)
})

test("runPartial gives what came before a failure, but lets a defect through", async () => {
  const partial = (ending) => Stream.make(1, 2).concat(ending).runPartial(Collector.toArray())
  expect(await runPromise(partial(Stream.empty))).toEqual({ value: [1, 2], error: Option.none() })
  expect(await runPromise(partial(Stream.fail(undefined)))).toEqual({ value: [1, 2], error: Option.some(undefined) })
  expect(reasonsOf(await simulateExit(partial(Stream.fail("bug").orDie())))).toEqual([{ die: "bug" }])
})
