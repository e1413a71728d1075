import * as Effect from "effect/Effect"
import { Collector, runPromise, Stream } from "millrace"
import { afterEach, expect, test } from "vitest"
import { compilation } from "../../src/engine/compile.ts"
import { outcomeOf } from "../support/simulate.ts"

const usual = compilation.after
afterEach(() => void (compilation.after = usual))

/** Every call that a pipeline makes, with its `this` and its arguments, and how it ended. */
async function trace(after: number, finish: (stream: Stream<number>) => Stream<unknown, unknown>) {
  compilation.after = after
  const calls: Array<unknown> = []
  const traced = (name: string, f) =>
    function (this: unknown, ...args) {
      calls.push([name, this, ...args])
      return f(...args)
    }
  const stream = Stream.range(1, 12)
    .tap((n) => (n % 4 === 0 ? Effect.yieldNow : Effect.void))
    .map(traced("double", (n) => n * 2))
    .filter(traced("keep", (n) => n % 3 !== 0))
    .map(traced("check", (n) => (n === 20 ? JSON.parse("{") : n)))
  return [await outcomeOf(finish(stream)), calls]
}

test.each([
  ["pulled one by one", (stream) => stream.take(100)],
  ["folded", (stream) => Stream.fromEffect(stream.runSum())],
  ["collected until enough", (stream) => Stream.fromEffect(stream.run(Collector.nth(4)))],
])("a loop compiled at any element makes the same calls as the plain one, when %s", async (_, finish) => {
  const plain = await trace(-1, finish)
  for (let after = 0; after <= 12; after++) expect(await trace(after, finish)).toEqual(plain)
})

test("runs that share a compiled loop keep their own closures and counts", async () => {
  compilation.after = 0
  const scaled = (by: number) => Stream.range(1, 3).map((n, index) => n * by + index)
  expect(await scaled(10).zip(scaled(100)).toArray()).toEqual([
    [10, 100],
    [21, 201],
    [32, 302],
  ])
})

test("what was collected before a failure survives the compiled loop", async () => {
  const stream = Stream.range(1, 5000).concat(Stream.fail("cut"))
  expect((await runPromise(stream.runPartial(Collector.count()))).value).toBe(5000)
})

test("a fold sees the changes that its callbacks make to its array, compiled or not", async () => {
  const sumWhile = (after, change) => {
    compilation.after = after
    const values = [1, 2, 3, 4, 5, 6]
    return runPromise(
      Stream.from(values)
        .filter((n) => (change(values, n), n !== 2))
        .runSum(),
    )
  }
  for (const after of [-1, 0, 2]) {
    expect(await sumWhile(after, (values, n) => n === 6 && values.push(10))).toBe(29)
    expect(await sumWhile(after, (values, n) => n === 3 && values.splice(4))).toBe(8)
  }
})

test("a fold's state may change its kind at any step, compiled or not", async () => {
  const states = [0, 7, -0, 1, 2 ** 31, 3, 0.5, NaN, 4, 5n, 6, "7", 8, Symbol.iterator, 9, null]
  for (let after = -1; after < states.length; after++) {
    compilation.after = after
    const seen = []
    const last = Stream.from(states.slice(1))
      .tap(() => Effect.yieldNow)
      .runFold(
        () => states[0],
        (state, next) => (seen.push(state), next),
      )
    const result = await runPromise(last)
    expect([...seen, result]).toEqual(states)
  }
})
