// A name that Effect's `Stream` has too must mean the same. Each is run beside Effect's own on inputs that are live, fail
// or fall silent, and must give the same elements at the same times. The exceptions are listed in docs/effect.md.
import { readFileSync } from "node:fs"
import * as Cause from "effect/Cause"
import * as Context from "effect/Context"
import * as Effect from "effect/Effect"
import * as Fiber from "effect/Fiber"
import * as Layer from "effect/Layer"
import * as Option from "effect/Option"
import * as PubSub from "effect/PubSub"
import * as Queue from "effect/Queue"
import * as Random from "effect/Random"
import * as Result from "effect/Result"
import * as Schedule from "effect/Schedule"
import * as Sink from "effect/Sink"
import * as ES from "effect/Stream"
import * as TestClock from "effect/testing/TestClock"
import { Collector, runPromise, Stream } from "millrace"
import { describe, expect, test } from "vitest"
import { play, record } from "../operators/marbles.ts"
import { after, failAfter } from "../support/probes.ts"
import { publicOperators } from "../support/public-operators.ts"
import { simulate } from "../support/simulate.ts"

/** Each library as an object of functions that take the stream first. */
const ours = new Proxy(Stream, {
  get: (_, name) => (name in Stream.prototype ? (self, ...args) => self[name](...args) : Stream[name]),
})
const theirs = ES

const INPUTS = ["1@0 2@10 2@25 3@70 4@85 end@100", "1@5 2@15 3@30 !boom@45", "1@5 2@50 3@55", "!boom@20", "end@20"]
const OTHERS = ["7@3 8@33 9@63 end@93", "7@3 !other@38"]

/** One element a chunk, as a live source gives them. */
const live = (S, timeline) => (S === ours ? play(timeline) : ES.rechunk(play(timeline), 1))

class Unit extends Context.Service<Unit, string>()("Unit") {}
const isOdd = (a) => a % 2 === 1
const oddOrLeft = (a) => (isOdd(a) ? Result.succeed(a) : Result.fail(a))
const join = (a, b) => `${a}${b}`
const pause = Effect.sleep(7)
const slow = (a) => after(7, a)
const twice = (S) => (a) => live(S, `${a}@0 ${a}@0 end@0`)
const spaced = (S) => (a) => S.tap(S.make(a, a), () => Effect.sleep(8))
const tagged = (S, s) => S.mapError(s, (_tag) => ({ _tag }))
const step = (state, a) => [state + a, [state]]
const blank = () => ""
const plain =
  (name, ...args) =>
  (S, s) =>
    S[name](s, ...args)
const result =
  (name, ...args) =>
  (S, s) =>
    S.map(S.fromEffect(S[name](s, ...args)), (value) => JSON.stringify(value))
const viaQueue = (S, s, read) =>
  S.unwrap(
    Effect.flatMap(Queue.unbounded(), (queue) => Effect.as(Effect.forkScoped(S.runIntoQueue(s, queue)), read(queue))),
  )

/** Each takes a library and an input. Those with a third parameter are run with a second input too. */
const uses = {
  ...Object.fromEntries(
    Object.entries({
      map: [join],
      filter: [isOdd],
      filterMap: [oddOrLeft],
      filterEffect: [(a) => after(7, isOdd(a))],
      filterMapEffect: [(a) => after(7, oddOrLeft(a))],
      mapEffect: [slow],
      tap: [slow],
      scan: [blank, join],
      scanEffect: [blank, (state, a) => after(7, state + a)],
      mapAccum: [blank, step, { onHalt: (state) => [state] }],
      mapAccumEffect: [blank, (state, a) => after(7, step(state, a)), { onHalt: (state) => [state] }],
      flattenIterable: [],
      changes: [],
      changesWith: [(a, last) => a - last < 2],
      intersperse: ["-"],
      zipWithIndex: [],
      zipWithPrevious: [],
      drain: [],
      take: [2],
      takeWhile: [(a) => a < 3],
      takeWhileFilter: [oddOrLeft],
      takeUntil: [(a) => a > 1],
      takeRight: [2],
      drop: [2],
      dropWhile: [isOdd],
      dropUntil: [(a) => a > 1],
      dropRight: [1],
      grouped: [2],
      sliding: [2],
      slidingSize: [3, 2],
      groupAdjacentBy: [isOdd],
      transduce: [Sink.take(2)],
      prepend: [["0"]],
      repeat: [Schedule.recurs(1)],
      mapError: [(error) => `${error}!`],
      tapError: [slow],
      tapCause: [() => pause],
      orDie: [],
      result: [],
      ensuring: [pause],
      onExit: [() => pause],
      onError: [() => pause],
      onStart: [pause],
      onEnd: [pause],
      withSpan: ["span"],
      buffer: [{ capacity: 2 }],
      debounce: [12],
      throttle: [{ cost: () => 1, units: 1, duration: 32 }],
      schedule: [Schedule.spaced(12)],
      interruptWhen: [Effect.sleep(28)],
      haltWhen: [Effect.sleep(28)],
    }).map(([name, args]) => [name, plain(name, ...args)]),
  ),
  ...Object.fromEntries(
    Object.entries({
      run: [Sink.take(3)],
      runCollect: [],
      runCount: [],
      runDrain: [],
      runHead: [],
      runLast: [],
      runForEach: [slow],
      runFold: [blank, join],
      runFoldEffect: [blank, (state, a) => after(7, state + a)],
    }).map(([name, args]) => [name, result(name, ...args)]),
  ),
  groupedWithin: (S, s) =>
    S.groupedWithin(
      S.catch(s, () => S.empty),
      2,
      22,
    ),
  runSum: (S, s) => S.fromEffect(S.runSum(S.map(s, Number))),
  runIntoQueue: (S, s) => viaQueue(S, s, S.fromQueue),
  fromQueue: (S, s) => viaQueue(S, s, (queue) => S.tap(S.fromQueue(queue), slow)),
  callback: (S, s) => S.callback((queue) => S.runIntoQueue(s, queue)),
  fromPubSub: (S, s) =>
    S.unwrap(
      Effect.map(PubSub.unbounded(), (hub) =>
        S.drainFork(
          S.fromPubSub(hub),
          S.mapEffect(s, (a) => Effect.andThen(pause, PubSub.publish(hub, a))),
        ),
      ),
    ),
  fromEventListener: (S, s) => {
    const target = new EventTarget()
    const sent = S.tap(s, (detail) => Effect.map(pause, () => target.dispatchEvent(new CustomEvent("a", { detail }))))
    return S.drainFork(
      S.map(S.fromEventListener(target, "a"), ({ detail }) => detail),
      sent,
    )
  },
  "mapEffect unordered": plain("mapEffect", (a) => after(42 - a * 9, a), { concurrency: 2, unordered: true }),
  "mapEffect in order": plain("mapEffect", (a) => after(42 - a * 9, a), { concurrency: 8 }),
  "mapEffect that ends": plain("mapEffect", (a) => (a < 3 ? slow(a) : Cause.done())),
  "mapEffect that ends, concurrently": plain(
    "mapEffect",
    (a) => (a < 3 ? slow(a) : Effect.andThen(pause, Cause.done())),
    { concurrency: 2 },
  ),
  "mapEffect that ends at once": (S, s) => S.concat(S.fromEffect(Cause.done()), s),
  "throttle by dropping": plain("throttle", { cost: () => 1, units: 1, duration: 32, strategy: "enforce" }),
  flatMap: (S, s) => S.flatMap(s, twice(S)),
  "flatMap concurrently": (S, s) => S.flatMap(s, (a) => S.fromEffect(after(13, a)), { concurrency: "unbounded" }),
  flatten: (S, s) => S.flatten(S.map(s, spaced(S))),
  switchMap: (S, s) => S.switchMap(s, spaced(S)),
  forever: (S, s) => S.take(S.forever(S.concat(s, S.fromEffect(slow("-")))), 8),
  encodeText: (S, s) => S.encodeText(s),
  decodeText: (S, s) => S.decodeText(S.map(s, (a) => Buffer.from(a))),
  catch: (S, s) => S.catch(s, S.succeed),
  catchCause: (S, s) => S.catchCause(S.orDie(s), (cause) => S.make(Cause.squash(cause))),
  catchIf: (S, s) => S.catchIf(s, (error) => error === "boom", S.succeed),
  catchTag: (S, s) => S.catchTag(tagged(S, s), "boom", () => S.make("caught")),
  catchTags: (S, s) => S.catchTags(tagged(S, s), { other: () => S.empty }, () => S.make("else")),
  retry: (S, s) => S.take(S.retry(s, Schedule.recurs(2)), 7),
  provide: (S, s) =>
    S.provide(
      S.mapEffect(s, () => Unit),
      Layer.succeed(Unit, "kg"),
    ),
  provideService: (S, s) =>
    S.provideService(
      S.mapEffect(s, () => Unit),
      Unit,
      "kg",
    ),
  scoped: (S, s) => S.scoped(S.tap(s, () => Effect.addFinalizer(() => pause))),
  suspend: (S, s) => S.suspend(() => s),
  unwrap: (S, s) => S.unwrap(Effect.acquireRelease(slow(s), () => pause)),
  timeoutOrElse: (S, s) => S.timeoutOrElse(s, { duration: 18, orElse: () => S.make("late") }),
  groupByKey: (S, s) =>
    S.flatMap(S.groupByKey(s, isOdd), ([key, group]) => S.map(group, (a) => key + a), { concurrency: "unbounded" }),
  partition: (S, s) =>
    S.unwrap(
      Effect.map(S.partition(s, oddOrLeft), ([a, b]) =>
        S.merge(
          S.map(a, (n) => -n),
          b,
        ),
      ),
    ),
  broadcast: (S, s) => S.unwrap(S.broadcast(S.onStart(s, pause), { capacity: 4 })),
  share: (S, s) => S.unwrap(S.share(S.onStart(s, pause), { capacity: 4 })),

  concat: (S, s, other) => S.concat(s, other),
  zip: (S, s, other) => S.zip(s, other),
  zipWith: (S, s, other) => S.zipWith(other, s, join),
  zipLatest: (S, s, other) => S.zipLatest(s, other),
  zipLatestWith: (S, s, other) => S.zipLatestWith(other, s, join),
  interleave: (S, s, other) => S.interleave(s, other),
  merge: (S, s, other) => S.merge(s, other),
  "merge until the left ends": (S, s, other) => S.merge(s, other, { haltStrategy: "left" }),
  "merge until either ends": (S, s, other) => S.merge(s, other, { haltStrategy: "either" }),
  mergeAll: (S, s, other) => S.mergeAll([s, other], { concurrency: 2 }),
  drainFork: (S, s, other) => S.drainFork(s, other),
}

const sources = {
  make: (S) => S.make(1, 2),
  succeed: (S) => S.succeed(1),
  empty: (S) => S.empty,
  never: (S) => S.never,
  fail: (S) => S.fail("boom"),
  failCause: (S) => S.failCause(Cause.fail("boom")),
  die: (S) => S.die("boom"),
  range: (S) => S.concat(S.range(2, 4), S.range(4, 2)),
  iterate: (S) =>
    S.take(
      S.iterate(1, (n) => n * 2),
      4,
    ),
  fromIterable: (S) => S.fromIterable(new Set([1, 2])),
  fromEffect: (S) => S.fromEffect(failAfter(7, "boom")),
  fromEffectRepeat: (S) => S.take(S.fromEffectRepeat(slow(1)), 3),
  fromSchedule: (S) => S.take(S.fromSchedule(Schedule.spaced(7)), 3),
  tick: (S) => S.take(S.tick(7), 3),
  unfold: (S) => S.unfold(1, (n) => (n < 3 ? slow([n, n + 1]) : Cause.done())),
  paginate: (S) => S.paginate(1, (n) => slow([[n, n], n < 3 ? Option.some(n + 1) : Option.none()])),
}

/** A silent stream is given up in the end. */
const timelineOf = (stream) => record(ES.interruptWhen(ES.rechunk(stream, 1), Effect.sleep(999)))
const bothOf = (make) => Promise.all([ours, theirs].map((S) => timelineOf(make(S))))

describe("gives what Effect gives", () => {
  test.each(Object.keys(uses))("%s", async (name) => {
    for (const input of INPUTS) {
      for (const other of uses[name].length === 3 ? OTHERS : [undefined]) {
        const [mine, effects] = await bothOf((S) => uses[name](S, live(S, input), other && live(S, other)))
        expect.soft(mine, `on ${input} and ${other}`).toBe(effects)
      }
    }
  })

  test.each(Object.keys(sources))("%s", async (name) => {
    const [mine, effects] = await bothOf(sources[name])
    expect(mine).toBe(effects)
  })
})

/** Each with what Millrace gives, and what Effect gives. */
const differences = {
  "`flatMap` with `concurrency`": [
    (S) => S.flatMap(live(S, "1@0 2@0 !boom@5"), (a) => S.fromEffect(after(20, a)), { concurrency: 2 }),
    "1@20 !boom@20",
    "!boom@5",
  ],
  "`mapEffect` with `concurrency`": [
    (S) => S.mapEffect(S.make(1, 2), (a) => (a === 1 ? after(20, a) : failAfter(5, "boom")), { concurrency: 2 }),
    "1@20 !boom@20",
    "!boom@5",
  ],
  "`switchMap`": [(S) => S.switchMap(S.make(1, 2, 3), S.succeed), "1@0 2@0 3@0 end@0", "3@0 end@0"],
  "`groupByKey`": [
    (S) => S.mapEffect(S.groupByKey(live(S, "1@0 !boom@5"), isOdd), ([, group]) => S.runCount(group)),
    "!boom@5",
    "1@5 !boom@5",
  ],
  "`groupedWithin`": [(S) => S.groupedWithin(live(S, "1@5 !boom@9"), 2, 20), "1@9 !boom@9", "!boom@9"],
  "`encodeText`": [
    (S) => S.map(S.encodeText(S.make("\uD83D", "\uDE00")), (bytes) => bytes.length),
    "0@0 4@0 end@0",
    "3@0 3@0 end@0",
  ],
}

const REFUSED = [
  ["take", -1],
  ["take", 1.5],
  ["drop", NaN],
  ["takeRight", -1],
  ["grouped", 0],
  ["grouped", 1.5],
  ["groupedWithin", 0, 1],
  ["sliding", 0],
  ["throttle", { cost: () => 1, units: 0, duration: 1 }],
  ["throttle", { cost: () => 1, units: 1, duration: 0 }],
]

describe("differs from Effect only as the manual says", () => {
  const manual = readFileSync(new URL("../../../../docs/effect.md", import.meta.url), "utf8")

  test.each(Object.entries(differences))("%s", async (row, [make, ...expected]) => {
    expect(await bothOf(make)).toEqual(expected)
    expect(manual).toContain(`| ${row}`)
  })

  test.each(REFUSED)("%s refuses %o, which Effect takes", (name, ...given) => {
    expect(() => theirs[name](ES.empty, ...given)).not.toThrow()
    expect(() => ours[name](Stream.empty, ...given)).toThrow(RangeError)
  })
})

test("every shared name is compared", () => {
  const compared = [...Object.keys({ ...uses, ...sources }), "toReadableStream"]
  expect(publicOperators().filter((name) => name in ES && !compared.includes(name))).toEqual([])
})

describe("beside the rest of Effect", () => {
  test("toReadableStream gives the elements, and then the failure", async () => {
    const read = (S) => Stream.from(S.toReadableStream(S.concat(S.make(1), S.fromEffect(failAfter(1, "boom")))))
    expect(await read(ours).result().toArray()).toEqual(await read(theirs).result().toArray())
  })

  test("the children that a stream forks outlive its run into a sink", async () => {
    const forking = Stream.range(1, 3).mapEffect((n) => Effect.forkChild(after(5, n)))
    expect(await simulate(Effect.flatMap(forking.run(Sink.collect()), Fiber.joinAll))).toEqual([1, 2, 3])
  })

  test("the elements that are ready in a queue or a subscription are one chunk", async () => {
    const firstChunk = (stream) => ES.runHead(ES.chunks(stream))
    const queued = Effect.tap(Queue.unbounded(), (queue) => Queue.offerAll(queue, [1, 2, 3, 4]))
    const published = Effect.tap(PubSub.unbounded({ replay: 4 }), (hub) => PubSub.publishAll(hub, [1, 2, 3, 4]))
    for (const stream of [Effect.map(queued, Stream.fromQueue), Effect.map(published, Stream.fromPubSub)]) {
      // In real time, the end of a time slice may cut a chunk short.
      expect(await simulate(Effect.flatMap(stream, firstChunk))).toEqual(Option.some([1, 2, 3, 4]))
    }
  })

  test.each([17_000, 2_000_000])("a pure run of %d elements and a sleep ends under TestClock.adjust", async (size) => {
    const adjusted = (S) =>
      Effect.gen(function* () {
        const stream = S.concat(
          S.map(S.range(1, size), (n) => n + 1),
          S.fromEffect(Effect.sleep("1 hour")),
        )
        const fiber = yield* Effect.forkChild(S.runCount(stream))
        yield* TestClock.adjust("1 hour")
        return yield* Fiber.join(fiber)
      })
    for (const S of [theirs, ours])
      expect(await runPromise(Effect.provide(adjusted(S), TestClock.layer()))).toBe(size + 1)
  })

  test("sample and shuffled repeat under Random.withSeed, also behind a promise or a service", async () => {
    const numbers = Stream.range(1, 1000)
    const grouped = numbers.mapPromise(async (n) => n).groupAdjacentBy(() => 0, Collector.sample(3))
    const streams = [grouped.buffer({ bufferSize: 1 }), numbers.shuffled()]
    for (const draw of [numbers.run(Collector.sample(3)), ...streams.map((stream) => stream.runCollect())]) {
      const [a, b, c] = await runPromise(Effect.forEach(["a", "a", "c"], (seed) => Random.withSeed(draw, seed)))
      expect(a).toEqual(b)
      expect(a).not.toEqual(c)
    }
  })

  test("from applies onError to a stream's failure", async () => {
    await expect(Stream.from(Stream.fail(42), (error) => error + 1).toArray()).rejects.toBe(43)
  })
})
