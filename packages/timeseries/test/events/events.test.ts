import { Stream } from "@millrace/stream"
import { Events, InvalidTimeError, LateEventError, Series } from "@millrace/timeseries"
import * as Effect from "effect/Effect"
import { describe, expect, it } from "vitest"
import { now, outcomeOf, simulate, timeline } from "../../../stream/test/support/simulate.ts"
import { errorOf } from "../support/outcome.ts"

const time = (event) => event
const side = { key: () => "k", time }
const sleepUntil = (at) => Effect.flatMap(now, (clock) => Effect.sleep(Math.max(0, at - clock)))
/** Each `[at, event]` arrives at that time on the clock. Then the source stays open and silent. */
const arriving = (...arrivals) =>
  Stream.from(arrivals)
    .mapEffect(([at, event]) => Effect.as(sleepUntil(at), event))
    .concat(Stream.never)
const watch = (stream) => timeline(stream.interruptWhen(Effect.sleep(10_000)))

const asPoints = (times) => times.map((at) => ({ time: at, value: 0 }))
const PAIRINGS = {
  merge: (left, right) => Events.merge([left, right], { time }),
  join: (left, right) => left.through(Events.join(right, { left: side, right: side, from: 0, to: 5 })),
  joinAsOf: (left, right) => asPoints(left).through(Series.joinAsOf(asPoints(right))),
}

describe.each(Object.entries(PAIRINGS))("%s of live inputs", (_, pair) => {
  const eitherWay = (a, b) => [pair(a, b), pair(b, a)]

  it("subscribes to both at the start", async () => {
    const started = []
    const live = Stream.fromEffect(Effect.flatMap(now, (at) => (started.push(at), Effect.never)))
    await watch(pair(live, live))
    expect(started).toEqual([0, 0])
  })

  it("fails with one input while the other is silent", async () => {
    const failing = Stream.fromEffect(Effect.andThen(Effect.sleep(5), Effect.fail("lost")))
    for (const silent of [Stream.never, arriving([0, 1])]) {
      for (const failed of [failing, Stream.make(9).concat(failing)]) {
        for (const stream of eitherWay(silent, failed))
          expect((await outcomeOf(stream)).reasons).toEqual([{ fail: "lost" }])
      }
    }
  })

  it("does not read on in an input that is ahead", async () => {
    for (const which of [0, 1]) {
      let pulled = 0
      const ahead = Stream.range(100, Infinity).map((n) => (pulled++, n))
      await watch(eitherWay(arriving([1, 1], [2, 2], [3, 3]), ahead)[which])
      expect(pulled).toBe(2)
    }
  })

  it("hears of an element that reading the other input has made ready", async () => {
    const source = Stream.range(0, 20).tap(() => Effect.sleep(1))
    const shared = Stream.unwrap(Effect.map(source.share({ capacity: 64, replay: 64 }), (both) => pair(both, both)))
    expect(await simulate(shared.runCollect())).toEqual(await simulate(pair(source, source).runCollect()))
  })
})

describe("idle", () => {
  it("is needed to get past a silent input", async () => {
    const inputs = [arriving([0, 1], [10, 2], [200, 3]), Stream.never]
    expect(await watch(Events.merge(inputs, { time }))).toEqual([])
    expect(await watch(Events.merge(inputs, { time, idle: 50 }))).toEqual([
      [50, 1],
      [50, 2],
      [200, 3],
    ])
  })

  it("lets an input that goes on hold the others back again, and finds late what the results have passed", async () => {
    const late = []
    const inputs = [arriving([0, 10], [90, 20], [110, 40]), arriving([100, 15], [101, 25], [120, 50])]
    const merged = Events.merge(inputs, { time, idle: 50, late: (...args) => late.push(args) })
    expect(await watch(merged)).toEqual([
      [50, 10],
      [90, 20],
      [110, 25],
      [120, 40],
      [160, 50],
    ])
    expect(late).toEqual([[15, { reason: "late", key: undefined, time: 15, watermark: 20 }]])
  })

  it("hears an idle input again beside one that never waits", async () => {
    const merged = Events.merge([Stream.range(0, Infinity), arriving([100, 1000.5])], { time, idle: 50 })
    const slowly = merged.tap(() => Effect.sleep(1)).take(1003)
    expect((await simulate(slowly.runCollect())).slice(-3)).toEqual([1000, 1000.5, 1001])
  })

  it("does not take a slow consumer for a silent input", async () => {
    const prompt = (...times) => Stream.from(times).tap(() => Effect.sleep(5))
    const merged = Events.merge([prompt(1, 3, 5, 7), prompt(2, 4, 6)], { time, idle: 20 })
    expect(await simulate(merged.tap(() => Effect.sleep(1000)).runCollect())).toEqual([1, 2, 3, 4, 5, 6, 7])
  })

  it("reports an event without a partner by the clock, once both sides are silent", async () => {
    const options = { left: side, right: side, from: 0, to: 300, how: "left", grace: 20, idle: 50 }
    const joined = arriving([10, 7000]).through(Events.join(Stream.never, options))
    expect(await watch(joined)).toEqual([[331, [7000, undefined]]])
  })
})

describe("join", () => {
  it("gives up on an event as soon as the watermark has passed its last chance", async () => {
    const other = { key: () => "other", time }
    const right = arriving([1, 15], [2, 16])
    const joined = arriving([0, 10], [0, 99]).through(
      Events.join(right, { left: side, right: other, from: 0, to: 5, how: "left" }),
    )
    expect(await watch(joined)).toEqual([[2, [10, undefined]]])
  })

  it("takes bounds of either sign as text, and tuples as keys", async () => {
    const tuple = { key: (at) => ["k", at === 3000 ? undefined : 1], time }
    const options = { left: tuple, right: tuple, from: "-2 seconds", to: "-1 second" }
    const joined = Stream.make(3000, 4000).through(Events.join(Stream.make(1999, 2000, 3000, 3001), options))
    expect(await joined.toArray()).toEqual([[4000, 2000]])
  })
})

describe("process", () => {
  const ticking = { ...side, initial: () => 0, step: (_, at) => [at + 10, []], due: (at) => at, limit: 3 }

  it("lets a timer repeat any number of times between events, but not for ever after the end", async () => {
    const pipe = Events.process({ ...ticking, onDue: (at) => [at + 10, [at]] })
    const { items, reasons } = await outcomeOf(Stream.make(0, 55).through(pipe))
    expect(items).toEqual([10, 20, 30, 40, 50, 65, 75, 85])
    expect(reasons[0].die.message).toMatch(/key "k" has fired 3 times in a row.*raise limit/)
  })

  it.each([undefined, null])("sets no timer when due gives %s", async (none) => {
    const pipe = Events.process({ ...ticking, due: (at) => (at > 20 ? none : at), onDue: (at) => [at + 10, [at]] })
    expect(await Stream.make(0).through(pipe).toArray()).toEqual([10, 20])
  })

  it("stops a timer that does not move", async () => {
    const pipe = Events.process({ ...ticking, onDue: (at) => [at, [at]] })
    const { items, reasons } = await outcomeOf(arriving([0, 0], [0, 55]).through(pipe))
    expect([items, reasons[0].die.name]).toEqual([[10, 10, 10], "RangeError"])
  })

  it("fails on a late event, and on a time or a due time that is no instant", async () => {
    const run = (due, ...times) =>
      errorOf(Stream.from(times).through(Events.process({ ...ticking, due, onDue: Array })))
    expect(await run(time, 5, 4)).toBeInstanceOf(LateEventError)
    expect(await run(time, "5")).toBeInstanceOf(InvalidTimeError)
    expect(await run(() => NaN, 5)).toBeInstanceOf(InvalidTimeError)
  })
})

describe("on endless input", () => {
  /** Out of order by 1, and each with a key of its own. */
  const naturals = Stream.range(0, Infinity).map((n) => ({ id: `k${n}`, at: n ^ 1 }))
  const each = { key: ({ id }) => id, time: ({ at }) => at }
  const join = (that, options) =>
    naturals.through(
      Events.join(that, { left: each, right: each, from: -50, to: 50, how: "full", grace: 5, ...options }),
    )
  const timers = {
    ...each,
    grace: 5,
    initial: () => 0,
    step: (_, { at }) => [at, []],
    due: (at) => at + 100 - (at % 7),
  }

  /** Bytes for each result. A leak shows in both stretches, and noise does not. */
  async function growthOf(stream) {
    const sizes = []
    let count = 0
    for await (const _ of stream) {
      if (++count % 20_000 !== 5000) continue
      await new Promise(setImmediate)
      globalThis.gc()
      if (sizes.push(process.memoryUsage().heapUsed) === 3) break
    }
    return Math.min(sizes[1] - sizes[0], sizes[2] - sizes[1]) / 20_000
  }

  it.each(
    Object.entries({
      "merge of a dense and a sparse input": Events.merge([naturals, naturals.map(({ at }) => ({ at: at * 1000 }))], {
        time: each.time,
        grace: 1000,
      }),
      join: join(naturals),
      "join with a side that lags": join(naturals.mapPromise(async (event) => event)),
      "join with a silent side": join(Stream.never, { idle: 1 }),
      "join without bounds with a side that has ended": join(naturals.take(5), { from: -Infinity, to: Infinity }),
      process: naturals.through(Events.process({ ...timers, onDue: (at) => [undefined, [at]] })),
      distinct: naturals.through(Events.distinct({ ...each, within: 100, grace: 5 })),
    }),
  )("the heap stays flat for %s", async (_, stream) => {
    expect(await growthOf(stream)).toBeLessThan(10)
  })

  it("the heap grows for keys that are never forgotten", async () => {
    expect(
      await growthOf(naturals.through(Events.process({ ...timers, onDue: (at) => [1e15, [at]] }))),
    ).toBeGreaterThan(10)
  })
})
