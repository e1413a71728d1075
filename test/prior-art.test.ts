// What users of other stream libraries do, done with the public API alone.
import * as Duration from "effect/Duration"
import * as Effect from "effect/Effect"
import * as Equal from "effect/Equal"
import * as Fiber from "effect/Fiber"
import { compose } from "effect/Function"
import * as Metric from "effect/Metric"
import * as Order from "effect/Order"
import * as Predicate from "effect/Predicate"
import * as Queue from "effect/Queue"
import * as TestClock from "effect/testing/TestClock"
import { Collector, Either, FiberPool, Fn, Option, Resource, runPromise, Stream, Topic, transaction } from "millrace"
import { Http, Json, Lines, Ws } from "millrace/io"
import { Postgres } from "millrace/postgres"
import { Series, SeriesStore, Window } from "millrace/timeseries"
import { once } from "node:events"
import { createServer } from "node:http"
import { describe, expect, onTestFinished, test, vi } from "vitest"
import { WebSocketServer } from "ws"
import { postgresAbsence, PostgresServer } from "./postgres-server.ts"
import { describeUnless } from "./prerequisite.ts"

const ascending = (a, b) => a - b
const collect = (stream, collector) => runPromise(stream.run(collector))
const after = (duration, value) => Effect.delay(Effect.succeed(value), duration)
const now = Effect.clockWith((clock) => clock.currentTimeMillis)

/** Runs a generator of Effects in a scope, on a clock that lets a day pass in no time. */
function inADay(body) {
  const program = Effect.gen(function* () {
    const fiber = yield* Effect.forkChild(Effect.scoped(Effect.gen(body)))
    yield* TestClock.adjust("1 day")
    return yield* Fiber.join(fiber)
  })
  return runPromise(Effect.provide(program, TestClock.layer()))
}

async function serve(handle?) {
  const server = createServer(handle).listen(0, "127.0.0.1")
  await once(server, "listening")
  onTestFinished(() => void server.close().closeAllConnections())
  return { server, address: `127.0.0.1:${server.address().port}` }
}

describe("as in goio and fs2", () => {
  test("an effect is retried, finalized, timed out, memoized, forked, raced and measured", () =>
    inADay(function* () {
      const log = []
      const flaky = Effect.callback((resume) => resume(log.push("try") < 3 ? Effect.fail("busy") : Effect.succeed(42)))
      const answer = yield* Effect.cached(
        flaky.pipe(Effect.retry({ times: 5 }), Effect.ensuring(Effect.sync(() => log.push("finally")))),
      )
      expect([yield* answer, yield* answer, log]).toEqual([42, 42, ["try", "try", "try", "finally"]])

      const pool = yield* FiberPool.unbounded()
      const slow = yield* pool.fork(after("1 minute", "slow"))
      expect(yield* Effect.timeoutOption(Fiber.join(slow), "1 second")).toEqual(Option.none())
      expect(yield* pool.race([after("2 seconds", "tortoise"), after("1 second", "hare")])).toBe("hare")
      const [took, both] = yield* Effect.timed(pool.all([after("3 seconds", "a"), after("2 seconds", "b")]))
      expect([Duration.toSeconds(took), both]).toEqual([3, ["a", "b"]])

      yield* pool.fork(
        Effect.andThen(
          Effect.sleep("1 hour"),
          Effect.sync(() => log.push("forgotten")),
        ),
      )
      yield* pool.shutdown
      expect([yield* Fiber.join(slow), log.at(-1)]).toEqual(["slow", "forgotten"])
    }))

  test("options, eithers and pairs pass through curried, composed and memoized functions", () => {
    const divide = vi.fn(([a, b]) => (b === 0 ? Either.left("by zero") : Either.right(a / b)))
    const pair = Fn.curry((a, b) => [a, b])
    const twelveOver = compose(compose(pair(12), Fn.memoizeByValue(divide)), Either.toOption)
    expect([4, 0, 4].map(twelveOver)).toEqual([Option.some(3), Option.none(), Option.some(3)])
    expect(divide).toHaveBeenCalledTimes(2)
  })

  test("resources and closables are released in reverse, around work that commits or rolls back", async () => {
    const log = []
    const note = (line) => Effect.sync(() => log.push(line))
    const lock = Resource.make(note("lock"), () => note("unlock"))
    const connection = lock.flatMap(() => Resource.fromDisposable(() => ({ close: () => log.push("close") })))
    const steps = { begin: Effect.void, commit: () => note("commit"), rollback: () => note("rollback") }
    const work = Effect.andThen(
      transaction(steps, () => note("pay")),
      transaction(steps, () => Effect.fail("no funds")),
    )
    await expect(runPromise(connection.use(() => work))).rejects.toBe("no funds")
    expect(log).toEqual(["lock", "pay", "commit", "rollback", "close", "unlock"])
  })

  test("ordered and unordered work goes through a pool with a queue limit, until it is shut down", () =>
    inADay(function* () {
      const pool = yield* FiberPool.bounded({ size: 2, queueLimit: 1, whenFull: "reject" })
      const work = (options) =>
        Stream.make(50, 10, 20).mapEffect((millis) => after(millis, millis), { pool, ...options })
      expect(yield* work({}).runCollect()).toEqual([50, 10, 20])
      expect(yield* work({ unordered: true }).runCollect()).toEqual([10, 20, 50])

      for (let i = 0; i < 3; i++) yield* pool.fork(Effect.sleep(10))
      expect((yield* Effect.flip(pool.run(Effect.void))).reason).toBe("full")
      yield* pool.shutdown
      expect((yield* Effect.flip(pool.run(Effect.void))).reason).toBe("shutdown")
      expect(yield* pool.stats).toEqual({ running: 0, queued: 0, done: 9, failed: 0 })
    }))

  test("streams are unfolded, repeated, accumulated with a last word, grouped, resized and separated", async () => {
    const fibonacci = Stream.unfold([1, 1], ([a, b]) => Effect.succeed([a, [b, a + b]])).take(7)
    expect((await fibonacci.intersperse("<").toArray()).join("")).toBe("1<1<2<3<5<8<13")

    let ticket = 0
    expect(
      await Stream.fromEffect(Effect.sync(() => ++ticket))
        .forever()
        .take(3)
        .toArray(),
    ).toEqual([1, 2, 3])

    const withTotal = fibonacci.take(3).mapAccumEffect(
      () => 0,
      (sum, n) => Effect.succeed([sum + n, [n]]),
      { onHalt: (sum) => [`total ${sum}`] },
    )
    expect(await withTotal.toArray()).toEqual([1, 1, 2, "total 4"])

    const runs = fibonacci.groupAdjacentBy((n) => (n % 2 === 0 ? "even" : "odd"))
    expect(await runs.map(([kind, run]) => `${kind} ${run}`).toArray()).toEqual([
      "odd 1,1",
      "even 2",
      "odd 3,5",
      "even 8",
      "odd 13",
    ])
    expect(await fibonacci.grouped(2).flattenIterable().grouped(3).map(String).toArray()).toEqual([
      "1,1,2",
      "3,5,8",
      "13",
    ])
  })

  test("lines of text are split into head and tail, partitioned, fanned out and sent through a queue", async () => {
    const program = Effect.gen(function* () {
      const [[title], rows] = yield* Lines.read(Buffer.from("scores\n3\nabsent\n5\n")).splitAt(1)
      const [scores, remarks] = yield* rows.partition((row) =>
        /^\d+$/.test(row) ? Either.right(Number(row)) : Either.left(row),
      )
      const doubled = (numbers) => numbers.map((n) => n * 2)
      const summary = scores
        .through(doubled)
        .fanOut({ sum: (all) => all.runSum(), best: (all) => all.run(Collector.max()) })

      const channel = yield* Queue.bounded(1)
      yield* Effect.forkScoped(remarks.concat(Stream.fail("cut off")).runIntoQueue(channel))
      const received = Stream.fromQueue(channel).result().runCollect()
      return [title, ...(yield* Effect.all([summary, received], { concurrency: 2 }))]
    })
    expect(await runPromise(Effect.scoped(program))).toEqual([
      "scores",
      { sum: 16, best: 10 },
      [Either.right("absent"), Either.left("cut off")],
    ])
  })
})

describe("as in shpanstream", () => {
  test("a source closes itself after a concurrent map, a page, a window, a sample or a cancellation", async () => {
    const close = vi.fn()
    const squares = Stream.fromResource(Resource.fromDisposable(() => ({ close })))
      .flatMap(() => Stream.range(1, 100))
      .mapPromise(async (n) => n * n, { concurrency: 4 })
      .buffer({ capacity: 8 })

    expect(await collect(squares, Collector.page(1, 2))).toEqual({ items: [9, 16], index: 1, hasMore: true })
    expect(
      await squares
        .sliding(2)
        .map(([a, b]) => b - a)
        .take(3)
        .toArray(),
    ).toEqual([3, 5, 7])
    const sample = await collect(squares, Collector.sample(5))
    expect(new Set(sample.map(Math.sqrt).filter(Number.isInteger)).size).toBe(5)

    const firstLarge = squares.filter((n) => n > 50).runHead()
    expect(close).toHaveBeenCalledTimes(3)
    expect(await runPromise(firstLarge)).toEqual(Option.some(64))

    const controller = new AbortController()
    const cancelled = squares.abortOn(controller.signal).map(() => controller.abort("enough"))
    await expect(cancelled.toArray()).rejects.toBe("enough")
    expect(close).toHaveBeenCalledTimes(5)
  })

  test("sorted streams are merged, joined and clustered", async () => {
    const ordersOf = (...pairs) => Stream.from(pairs).map(([user, amount]) => ({ user, amount }))
    const orders = Stream.mergeSorted([ordersOf([1, 10], [3, 5]), ordersOf([1, 20], [4, 7])], (a, b) => a.user - b.user)
    const spending = Stream.make({ id: 1, plan: "free" }, { id: 2, plan: "trial" }, { id: 3, plan: "paid" })
      .joinSorted(orders, { left: (user) => user.id, right: (order) => order.user, how: "left" })
      .groupAdjacentBy(
        ([user]) => user.plan,
        Collector.sum(([, order]) => order?.amount),
      )
    expect(Object.fromEntries(await spending.toArray())).toEqual({ free: 30, trial: 0, paid: 5 })
  })

  test("JSON objects and arrays stream in and out over HTTP", async () => {
    const stock = Json.readEntries(Buffer.from(`{ "nut": 3, "bolt": 0, "washer": 9 }`))
    const body = stock
      .filter(([, count]) => count > 0)
      .map(([item, count]) => ({ item, count }))
      .through(Json.encode())
    const { address } = await serve((_, response) => runPromise(Http.respond(body, response)))
    const inStock = Json.readArray(Http.read(`http://${address}/`))
    const byItem = await collect(
      inStock,
      Collector.toMap(
        (row) => row.item,
        (row) => row.count,
      ),
    )
    expect(Object.fromEntries(byItem)).toEqual({ nut: 3, washer: 9 })
  })

  test("messages stream to and from a WebSocket", async () => {
    const { server, address } = await serve()
    new WebSocketServer({ server }).on("connection", (socket) =>
      socket.on("message", (text) => socket.send(`${text}!`)),
    )
    const replies = Ws.messages(`ws://${address}/`, { send: Stream.make("ping", "pong") })
    expect(await replies.take(2).toArray()).toEqual(["ping!", "pong!"])
  })

  describeUnless(postgresAbsence, "SQL rows", () => {
    test("stream into a table and out of a query", async () => {
      const server = new PostgresServer()
      onTestFinished(() => server.stop())
      await server.start()
      await using pool = await Postgres.pool(await server.createDatabase()).open()
      const db = pool.value
      await runPromise(db.execute("create table squares (n int, square int)"))
      await runPromise(
        db.write(
          Stream.range(1, 100).map((n) => ({ n, square: n * n })),
          "squares",
        ),
      )
      const large = db.query("select n from squares where square > $1 order by n", [9500])
      expect(await large.map((row) => row.n).toArray()).toEqual([98, 99, 100])
    })
  })

  test("a series is aligned, differenced, filled, and reduced by the days of a zone", async () => {
    const HOUR = 3_600_000
    const start = Date.parse("2024-01-01T20:00Z")
    const meter = (...readings) =>
      Stream.from(readings).map(([hours, value]) => ({ time: start + hours * HOUR, value }))
    const valuesOf = (points) => points.map((point) => point.value).toArray()

    const hourly = meter([-0.5, 95], [0.5, 105], [4.5, 185]).through(Series.align("1 hour"))
    expect(await valuesOf(hourly)).toEqual([100, 115, 135, 155, 175])
    expect(await valuesOf(hourly.through(Series.rate({ per: "30 minutes" })))).toEqual([7.5, 10, 10, 10])
    expect(await valuesOf(meter([0, 1], [3, 7]).through(Series.fill("1 hour", { method: "linear" })))).toEqual([
      1, 3, 5, 7,
    ])

    const daily = hourly
      .through(Series.delta())
      .through(Series.resample("1 day", Collector.sum(), { zone: "Europe/Berlin" }))
    expect(await daily.toArray()).toEqual([
      { time: Date.parse("2024-01-01T00:00+01:00"), value: 35 },
      { time: Date.parse("2024-01-02T00:00+01:00"), value: 40 },
    ])
  })
})

describe("as in Teleport's stream", () => {
  test("paged sources are mapped while they fit, merged and paced, and give what came before an error", () =>
    inADay(function* () {
      const fetched = []
      const paged = (...pages) =>
        Stream.paginate(0, (index) => {
          if (index === pages.length) return Effect.fail("token expired")
          fetched.push(pages[index].join())
          return Effect.succeed([pages[index], Option.some(index + 1)])
        }).takeWhileFilter((text) => (text === "last" ? Either.left(text) : Either.right(Number(text))))

      const merged = Stream.mergeSorted([paged(["1", "3"], ["last"], ["9"]), paged(["2"], ["4", "5"])], ascending)
      const partial = yield* merged.rateLimit({ limit: 2, per: "1 second" }).runPartial(Collector.toArray())
      expect(partial).toEqual({ value: [1, 2, 3, 4, 5], error: Option.some("token expired") })
      expect([yield* now, fetched]).toEqual([2000, ["1,3", "2", "4,5", "last"]])
    }))
})

describe("as in fuego and go-stream", () => {
  const words = Stream.make("pear", "fig", "plum", "kiwi", "apple")

  test("collectors nest, and a map has a rule for repeated keys", async () => {
    const initials = Collector.mapping((word) => word[0], Collector.join(""))
    const byLength = await collect(
      words,
      Collector.groupBy((word) => word.length, Collector.all([Collector.count(), initials])),
    )
    expect(Object.fromEntries(byLength)).toEqual({ 3: [1, "f"], 4: [3, "ppk"], 5: [1, "a"] })
    const letters = await collect(
      words,
      Collector.toMap(
        (word) => word[0],
        (word) => word.length,
        (a, b) => a + b,
      ),
    )
    expect(Object.fromEntries(letters)).toEqual({ p: 8, f: 3, k: 4, a: 5 })
  })

  test("elements are made distinct by key, peeked at, sorted, reversed and cut at either end", async () => {
    const peeked = []
    const distinct = words.distinct({ key: (word) => word.length }).tap((word) => Effect.sync(() => peeked.push(word)))
    expect(await distinct.sorted(Order.String).reversed().toArray()).toEqual(["pear", "fig", "apple"])
    expect(peeked).toEqual(["pear", "fig", "apple"])
    expect(await words.take(1).concat(words.takeRight(2)).toArray()).toEqual(["pear", "kiwi", "apple"])
  })

  test("combined predicates are asked of any, all or none, and a stream of how it starts and ends", async () => {
    const isShort = (word) => word.length < 4
    const hasP = (word) => word.includes("p")
    const answers = Collector.all({
      any: Collector.some(Predicate.and(hasP, Predicate.not(isShort))),
      all: Collector.every(Predicate.or(hasP, isShort)),
      none: Collector.every(Predicate.nand(hasP, isShort)),
    })
    expect(await collect(words, answers)).toEqual({ any: true, all: false, none: true })

    const holds = async (part, expected) => Equal.equals(await part.toArray(), expected)
    const startsWith = (...prefix) => holds(words.take(prefix.length), prefix)
    const endsWith = (...suffix) => holds(words.takeRight(suffix.length), suffix)
    const found = [startsWith("pear", "fig"), startsWith("fig"), endsWith("kiwi", "apple"), endsWith("kiwi")]
    expect(await Promise.all(found)).toEqual([true, false, true, false])
  })
})

describe("as in creek and automi", () => {
  const numbers = Stream.make(30, 10, 50, 20)

  test("elements are found by index, and indexes by element", async () => {
    const facts = Collector.all([
      Collector.nth(1),
      Collector.findIndex((n) => n === 20),
      Collector.some((n) => n === 40),
    ])
    expect(await collect(numbers, facts)).toEqual([Option.some(10), Option.some(3), false])
    expect(
      await collect(
        numbers.zipWithIndex(),
        Collector.maxBy(([a], [b]) => a - b),
      ),
    ).toEqual(Option.some([50, 2]))
  })

  test("elements are ordered by a field, inserted, removed, shuffled and joined", async () => {
    const joined = (stream) => collect(stream, Collector.join(" "))
    const byPrice = numbers.map((price, id) => ({ id, price })).sorted(Order.mapInput(Order.Number, (row) => row.price))
    expect(await joined(byPrice.map((row) => row.id))).toBe("1 3 0 2")
    expect(await joined(numbers.zipWithIndex().flatMap(([n, i]) => Stream.from(i === 1 ? [99, n] : [n])))).toBe(
      "30 99 10 50 20",
    )
    expect(
      await joined(
        numbers
          .zipWithIndex()
          .filter(([, i]) => i !== 1)
          .map(([n]) => n),
      ),
    ).toBe("30 50 20")

    const deck = await Stream.range(1, 52).toArray()
    const shuffled = await Stream.from(deck).shuffled().toArray()
    expect(shuffled).not.toEqual(deck)
    expect(shuffled.toSorted(ascending)).toEqual(deck)
  })

  test("batches are summed by a key and sorted, and then stream on", async () => {
    const totals = Collector.groupBy(
      (sale) => sale[0],
      Collector.sum((sale) => Number(sale[1])),
    )
    const ranked = Stream.make("a1", "b5", "a2", "b1", "c4")
      .batch({ size: 3 })
      .map((batch) => [...totals.collect(batch)].toSorted(([, a], [, b]) => b - a))
      .flattenIterable()
    expect(await ranked.map(([item, total]) => item + total).toArray()).toEqual(["b5", "a3", "c4", "b1"])
  })
})

describe("as in lapluma", () => {
  test("a map's entries are mapped past failures, and filtered side by side", () =>
    inADay(function* () {
      const settings = new Map(Object.entries({ a: "1", b: "{", c: "2", d: "3" }))
      const isOdd = (n) => after("1 second", n % 2 === 1)
      const odd = Stream.from(settings)
        .filterMap(([name, text]) => Either.try(() => ({ name, n: JSON.parse(text) })))
        .mapEffect((row) => Effect.map(isOdd(row.n), (keep) => (keep ? Either.right(row.name) : Either.left(row))), {
          concurrency: 3,
        })
        .filterMap((verdict) => verdict)
      expect([yield* odd.runCollect(), yield* now]).toEqual([["a", "d"], 1000])
    }))
})

describe("as in gofunctional3, consume and consume2", () => {
  test("one pass of a generator feeds consumers that each have their own error and their own fill", async () => {
    const naturals = vi.fn(function* () {
      for (let n = 1; ; n++) yield n
    })
    const evens = (numbers) => numbers.filter((n) => n % 2 === 0)
    const consumers = {
      page: (all) => all.through(evens).run(Collector.page(1, 2)),
      sum: (all) => all.through(evens).take(3).runSum(),
      picky: (all) => all.runForEach((n) => (n < 5 ? Effect.void : Effect.fail(`${n} is too much`))),
    }
    expect(await runPromise(Stream.from(naturals).fanOut(consumers, { mode: "result" }))).toEqual({
      page: Either.right({ items: [6, 8], index: 1, hasMore: true }),
      sum: Either.right(12),
      picky: Either.left("5 is too much"),
    })
    expect(naturals).toHaveBeenCalledOnce()
  })

  test("a consumer that is fed from a cycle says when it has had enough", async () => {
    const firstFive = Collector.slicing(0, 5, Collector.join("")).start()
    for await (const letter of Stream.make("a", "b").forever()) if (!firstFive.push(letter)) break
    expect(firstFive.result()).toBe("ababa")
  })

  test("exactly one is told from none and from many", async () => {
    const found = await Promise.all([[], [7], [7, 8]].map((rows) => collect(Stream.from(rows), Collector.only())))
    expect(found.map(Either.getOrElse((error) => error.found))).toEqual(["none", 7, "many"])
  })
})

describe("as in keyed event processing", () => {
  test("each key has its handler, with a state that expires", () =>
    inADay(function* () {
      const logins = yield* Topic.make({ capacity: 8, key: (user) => user })
      const streaks = (yield* logins.subscribe("guest")).mapAccumByKey({
        key: (user) => user,
        initial: () => 1,
        step: (streak) => [streak + 1, [streak]],
        ttl: "1 minute",
      })
      const handler = yield* Effect.forkScoped(streaks.take(3).runCollect())
      yield* Effect.forEach(["guest", "admin", "guest"], (user) => logins.publish(user))
      yield* Effect.delay(logins.publish("guest"), "2 minutes")
      expect(yield* Fiber.join(handler)).toEqual([1, 2, 1])
    }))

  test("windows go by event time with grace for late events, or by processing time", () =>
    inADay(function* () {
      const counts = (events, options) =>
        events
          .through(Window.aggregate({ window: Window.tumbling("10 millis"), collect: Collector.count(), ...options }))
          .map(({ start, value }) => `${value} from ${start}`)
          .runCollect()
      const tooLate = []
      const byEventTime = { time: (stamp) => stamp, grace: "5 millis", late: (stamp) => void tooLate.push(stamp) }
      expect(yield* counts(Stream.make(1, 12, 8, 16, 9), byEventTime)).toEqual(["2 from 0", "2 from 10"])
      expect(tooLate).toEqual([9])
      expect(
        yield* counts(
          Stream.tick("4 millis")
            .map(() => "beat")
            .take(5),
          {},
        ),
      ).toEqual(["3 from 0", "2 from 10"])
    }))

  test("processed events, lag and errors are counted", () =>
    inADay(function* () {
      const events = Stream.make(100, 250).concat(Stream.fail("broker gone"))
      yield* Effect.sleep("1 second")
      yield* Effect.ignore(events.observe("orders", { time: (stamp) => stamp }).runDrain())
      const attributes = { stage: "orders" }
      expect((yield* Metric.value(Metric.counter("millrace_elements", { attributes }))).count).toBe(2)
      expect((yield* Metric.value(Metric.counter("millrace_failures", { attributes }))).count).toBe(1)
      expect((yield* Metric.value(Metric.gauge("millrace_lag_ms", { attributes }))).value).toBe(750)
    }))
})

describe("as in time-series stores", () => {
  test("tagged series are compressed, queried by range, resampled, filled and downsampled", async () => {
    const MINUTE = 60_000
    const store = SeriesStore.make()
    for (let second = 0; second < 10_000; second++) {
      const isMissing = second >= 120 && second < 180
      store.append({ name: "cpu", tags: { host: "idle" }, time: second * 1000, value: 0 })
      if (!isMissing)
        store.append({
          name: "cpu",
          tags: { host: "busy" },
          time: second * 1000,
          value: second === 200 ? 999 : second % 60,
        })
    }
    expect(store.stats).toMatchObject({ series: 2, points: 19_940 })
    expect(store.stats.bytes).toBeLessThan((19_940 * 16) / 2)

    const busy = store.query({ name: "cpu", tags: { host: "busy" }, from: MINUTE, to: 4 * MINUTE })
    const medians = busy
      .through(Series.resample("1 minute", Collector.quantile(0.5)))
      .through(Series.fill("1 minute", { method: "linear" }))
    expect(await medians.map((point) => point.value).toArray()).toEqual([29.5, 30, 30.5])
    expect(
      await busy
        .through(Series.downsample(3))
        .map((point) => point.value)
        .toArray(),
    ).toEqual([0, 999, 59])
  })
})
