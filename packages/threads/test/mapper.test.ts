// The law suite's simulation takes a wait for a real thread for a hang, so `map` is held to the laws here. The eleventh
// does not apply: it has no time of its own.
import * as Cause from "effect/Cause"
import * as Effect from "effect/Effect"
import * as Fiber from "effect/Fiber"
import fc from "fast-check"
import { Resource, runPromise, Stream } from "millrace"
import { describe, expect, it } from "vitest"
import { bracketed, upTo } from "../../stream/test/support/probes.ts"
import { reasonsOf } from "../../stream/test/support/simulate.ts"
import { makeGate, sharedPool, until } from "./pools.ts"

const pool = await sharedPool({ size: 2 })
const boom = new Error("boom")
const ascending = (a, b) => a - b

async function outcomeOf(stream) {
  const items: Array<any> = []
  const exit = await Effect.runPromiseExit(stream.map((a) => items.push(a)).runDrain())
  return { items, reasons: reasonsOf(exit) as Array<any> }
}

/** Tasks start in order of arrival, so each of these calls comes after whatever a map has sent by then. */
async function letThreadsCatchUp() {
  for (let round = 0; round < 20; round++) await runPromise(pool.call("echo", round))
}

describe.each([false, true])("the laws, with unordered: %s", (unordered) => {
  const echo = pool.map("echo", { unordered })
  const inOrder = (items) => (unordered ? items.toSorted(ascending) : items)

  it("1. is lazy and repeatable", async () => {
    let runs = 0
    const stream = Stream.suspend(() => (runs++, Stream.range(1, 5000))).through(echo)
    expect(runs).toBe(0)
    expect((await Promise.all([stream.toArray(), stream.toArray()])).map(inOrder)).toEqual([upTo(5000), upTo(5000)])
  })

  it("2 and 7. reads ahead by a bound, which begins small", async () => {
    let pulled = 0
    const stream = Stream.range(1, Infinity)
      .map(() => ++pulled)
      .through(echo)
    await stream.take(0).toArray()
    expect(pulled).toBe(0)
    const leads = await stream
      .take(50_000)
      .zipWithIndex()
      .map(([, index]) => pulled - index - 1)
      .toArray()
    expect(leads[0]).toBeLessThanOrEqual(2 * 3 * 2)
    expect(leads.filter((lead, index) => lead > 2 * 3 * Math.min(index + 2, 1024))).toEqual([])
  })

  it("2. reads no further while the consumer takes nothing", async () => {
    let pulled = 0
    const source = Stream.range(1, Infinity).map(() => ++pulled)
    const iterator = source.through(echo)[Symbol.asyncIterator]()
    await iterator.next()
    await letThreadsCatchUp()
    expect(pulled).toBeLessThanOrEqual(1 + 2 * 3 * 2)
    await iterator.return!()
  })

  it("3. gives the prefix before the source's failure", async () => {
    for (const length of [0, 1, 7, 3000]) {
      const { items, reasons } = await outcomeOf(Stream.from(upTo(length)).concat(Stream.fail(boom)).through(echo))
      expect([inOrder(items), reasons]).toEqual([upTo(length), [{ fail: boom }]])
    }
  })

  it.each([
    ["success", (held) => held(Stream.make(1, 2)).runDrain()],
    ["failure", (held) => held(Stream.fail(boom)).runDrain()],
    ["a task's failure", (held) => held(Stream.make(1, () => {}).concat(Stream.never)).runDrain()],
    ["interruption", (held) => held(Stream.make(1).concat(Stream.never)).runForEach(() => Effect.interrupt)],
    ["an early exit", (held) => held(Stream.range(1, Infinity)).take(1).runDrain()],
  ])("4. releases once, in reverse order, on %s", async (_, run) => {
    const log = []
    await Effect.runPromiseExit(run((source) => bracketed(log, "outer", bracketed(log, "inner", source)).through(echo)))
    expect(log).toEqual(["open outer", "open inner", "close inner", "close outer"])
  })

  it("5. loses no error", async () => {
    const leak = new Error("the release failed")
    const leaky = Stream.fromResource(Resource.make(Effect.void, () => Effect.fail(leak)))
    const { reasons } = await outcomeOf(leaky.map(() => Symbol()).through(echo))
    expect(reasons).toMatchObject([{ fail: { _tag: "ThreadCloneError" } }, { die: leak }])
    const dying = Stream.suspend(() => {
      throw boom
    })
    expect((await outcomeOf(dying.through(echo))).reasons).toEqual([{ die: boom }])
  })

  it("6. leaves no task running when it is interrupted, and the source is released after them", async () => {
    const gate = makeGate()
    let atRelease
    const source = Stream.make(gate.cells).ensuring(Effect.sync(() => (atRelease = gate.count())))
    const fiber = Effect.runFork(source.through(pool.map("spin", { unordered })).runDrain())
    await gate.entered()
    await runPromise(Fiber.interrupt(fiber))
    await Stream.range(1, 100).through(echo).toArray()
    expect(gate.count()).toBe(atRelease)
  })

  it("8. nests a thousand deep", async () => {
    let stream: Stream<any, any> = Stream.make(1)
    for (let depth = 0; depth < 1000; depth++) stream = stream.through(echo)
    expect(await stream.toArray()).toEqual([1])
  })

  it("9. lets a timer interrupt an endless run", async () => {
    const endless = Stream.range(1, Infinity).through(echo).runDrain()
    await expect(runPromise(Effect.timeout(endless, 20))).rejects.toBeInstanceOf(Cause.TimeoutError)
  })

  it("10. takes any value that can be cloned", async () => {
    const odd = [undefined, null, NaN, 1n, boom, new Map([[1, [2]]]), new Date(0), new Uint8Array([1]), [[]]]
    const items = await Stream.from(odd).through(echo).toArray()
    expect(new Set(items)).toEqual(new Set(odd))
  })

  it("13. drops nothing, however the source and the consumer pause", async () => {
    const pause = (every) => (n) => (n % every === 0 ? Effect.promise(() => new Promise(setImmediate)) : Effect.void)
    const pace = fc.integer({ min: 1, max: 300 })
    const property = fc.asyncProperty(fc.nat(1500), pace, pace, async (length, source, consumer) => {
      const stream = Stream.from(upTo(length)).tap(pause(source)).through(echo).tap(pause(consumer))
      expect(inOrder(await stream.toArray())).toEqual(upTo(length))
    })
    await fc.assert(property, { seed: 4, numRuns: 20 })
  })
})

describe("map", () => {
  it("sends quick elements in batches, also from an async source", async () => {
    async function* numbers() {
      yield* upTo(20_000)
    }
    for (const source of [Stream.range(1, 20_000), Stream.from(numbers)]) {
      const turns = await source.through(pool.map("turn")).changes().toArray()
      expect(turns.length).toBeLessThan(2000)
    }
  })

  it("gives every result while the source is silent", async () => {
    const stream = Stream.range(1, 5001).concat(Stream.never).through(pool.map("echo"))
    expect(await stream.take(5001).toArray()).toEqual(upTo(5001))
  })

  it("spreads elements that turn slow over the threads", async () => {
    const millis = [...Array(5000).fill(0), ...Array(12).fill(15)]
    const threads = await Stream.from(millis).through(pool.map("linger")).toArray()
    expect([threads.length, new Set(threads.slice(-12)).size]).toEqual([5012, 2])
  })

  it.each([
    ["a throw", { act: "throw" }, { _tag: "ThreadTaskError", name: "RangeError" }],
    ["an input that can't be cloned", { id: Symbol.for("id") }, { part: "input", input: { id: Symbol.for("id") } }],
    ["a result that can't be cloned", { act: "function" }, { part: "result", input: { act: "function" } }],
    ["a thread's exit", { act: "exit" }, { _tag: "ThreadDiedError" }],
    ["an uncaught error", { act: "crash" }, { _tag: "ThreadDiedError" }],
  ])("keeps all that comes before %s in the middle of a batch", async (_, bad, error) => {
    const source = Stream.from<any>([...upTo(4321), bad]).concat(Stream.range(1, Infinity))
    const { items, reasons } = await outcomeOf(source.through(pool.map("step")))
    expect(reasons).toMatchObject([{ fail: error }])
    expect(items).toEqual(upTo(4321))
  })

  it("is not failed by a thread that dies of another's task", async () => {
    const doubled = Stream.range(1, 50_000).through(pool.map("double")).toArray()
    await expect(runPromise(pool.call("step", { act: "exit" }))).rejects.toMatchObject({ _tag: "ThreadDiedError" })
    expect(await doubled).toEqual(upTo(50_000).map((n) => n * 2))
  })

  it("goes on behind a slow first element, and keeps the order", async () => {
    const [slow, quick] = [makeGate(), makeGate()]
    quick.open()
    const source = Stream.make<any>({ gate: slow.cells }, 1, 2, 3, { gate: quick.cells })
    const items = source.through(pool.map("step")).toArray()
    await quick.entered()
    slow.open()
    expect(await items).toEqual(["passed", 1, 2, 3, "passed"])
  })

  it("reads no further behind a slow first element, however quick the others are", async () => {
    const gate = makeGate()
    let pulled = 0
    const source = Stream.make<any>({ gate: gate.cells }).concat(Stream.range(1, Infinity))
    const first = source
      .map((a) => (pulled++, a))
      .through(pool.map("step"))
      .take(1)
      .toArray()
    await gate.entered()
    await letThreadsCatchUp()
    const pulledMeanwhile = pulled
    gate.open()
    expect([await first, pulledMeanwhile]).toEqual([["passed"], 2 * 3])
  })

  it("lets results pass a slow one when unordered", async () => {
    const gate = makeGate()
    const stream = Stream.make<any>({ gate: gate.cells }, 1, 2).through(pool.map("step", { unordered: true }))
    expect(await stream.map((a) => (a === 2 && gate.open(), a)).toArray()).toEqual([1, 2, "passed"])
  })

  it("keeps the threads at work while the consumer is busy", async () => {
    const gate = makeGate()
    gate.open()
    const iterator = Stream.from(Array(6).fill(gate.cells)).through(pool.map("pass"))[Symbol.asyncIterator]()
    await iterator.next()
    await until(() => gate.count() === 6)
    expect(await iterator.return!()).toMatchObject({ done: true })
  })

  it("gives each result as it was returned, though the task reuses the object", async () => {
    expect(await Stream.range(1, 500).through(pool.map("reuse")).toArray()).toEqual(upTo(500).map((n) => ({ n })))
  })
})
