import * as Effect from "effect/Effect"
import fc from "fast-check"
import { FiberPool, Stream } from "millrace"
import { describe, expect, test } from "vitest"
import { play, record, recording } from "../operators/marbles.ts"
import { after, bracketed, failAfter, gauge, logged, upTo } from "../support/probes.ts"
import { now, outcomeOf, simulate, timeline } from "../support/simulate.ts"

/** "a30" takes 30 ms and gives "a"; "!a30" fails with it. What is interrupted goes to the log. */
function working(log = []) {
  return (job) => {
    const [, fails, name, millis] = /(!?)(\D+)(\d+)/.exec(job)
    const noteInterruption = () => Effect.map(now, (time) => log.push(`${name}@${time}`))
    return Effect.onInterrupt((fails ? failAfter : after)(Number(millis), name), noteInterruption)
  }
}
const jobs = (list) => Stream.from(list.split(" "))
const together = (effects) => Effect.all(effects, { concurrency: "unbounded" })

describe("a result leaves as soon as it may", () => {
  test.each([
    ["in order", { concurrency: 3 }, "a@30 b@30 c@50 end@50"],
    ["unordered", { concurrency: 3, unordered: true }, "b@10 a@30 c@50 end@50"],
    ["one at a time by default", {}, "a@30 b@40 c@90 end@90"],
  ])("%s", async (_, options, output) => {
    expect(await record(jobs("a30 b10 c50").mapEffect(working(), options))).toBe(output)
  })

  test.each([false, true])("while the source is silent (unordered: %s)", async (unordered) => {
    const results = play("a10@0 b10@1000 end@5000").mapEffect(working(), { concurrency: 4, unordered })
    expect(await record(results)).toBe("a@10 b@1010 end@5000")
  })
})

test("tasks keep running, and new ones start, while the consumer is busy", async () => {
  const started = []
  const task = (n) => Effect.flatMap(now, (time) => (started.push(time), after(10, n)))
  await record(Stream.range(1, 7).mapEffect(task, { concurrency: 2 }), 1000)
  expect(started).toEqual([0, 0, 10, 10, 20, 1010, 2010])
})

test("five quick tasks finish while a slow first one runs, and the output keeps its order", async () => {
  const task = (n) => Effect.map(Effect.delay(now, n === 1 ? 1000 : 10), (finished) => `${n} at ${finished}`)
  const results = await simulate(Stream.range(1, 6).mapEffect(task, { concurrency: 3 }).runCollect())
  expect(results).toEqual(["1 at 1000", "2 at 10", "3 at 10", "4 at 20", "5 at 20", "6 at 30"])
})

test.each([
  [{ concurrency: 3 }, 6],
  [{ concurrency: 3, buffer: 0 }, 3],
  [{ concurrency: 3, buffer: 20 }, 23],
  [{ concurrency: 3, key: () => "hot" }, 6],
  [{ concurrency: 3, key: () => "hot", unordered: true }, 6],
])("behind a stuck first task, %o pulls %d elements", async (options, bound) => {
  let pulled = 0
  const source = Stream.range(1, Infinity).map((n) => (pulled++, n))
  await record(source.mapEffect((n) => (n === 1 ? Effect.never : after(1, n)), options).failAfterIdle(1000))
  expect(pulled).toBe(bound)
})

test("the limit is reached and never passed", async () => {
  const busy = gauge()
  const results = Stream.range(1, 50).mapEffect((n, index) => busy.around(after((n * 7) % 11, index + 1)), {
    concurrency: 5,
  })
  expect([await simulate(results.runCollect()), busy.peak]).toEqual([upTo(50), 5])
})

test("a handle from a resource directly upstream is open for a use 50 ms later, and closed once afterwards", async () => {
  const log = []
  const use = (handle) =>
    Effect.delay(
      Effect.sync(() => log.push(`use ${handle}`)),
      50,
    )
  await simulate(Stream.fromResource(logged(log, "a")).mapEffect(use, { concurrency: 4 }).runDrain())
  expect(log).toEqual(["open a", "use a", "close a"])
})

describe("a failure", () => {
  test("in order lets earlier tasks finish, starts no later one, and interrupts those running", async () => {
    const log = []
    expect(await record(jobs("a50 !b10 c999 d1").mapEffect(working(log), { concurrency: 3 }))).toBe("a@50 !b@50")
    expect(log).toEqual(["c@50"])
  })

  test("that comes first in the input wins over one that comes first in time", async () => {
    expect(await record(jobs("!a50 !b10").mapEffect(working(), { concurrency: 2 }))).toBe("!a@50")
  })

  test("when unordered comes at once, after what had finished", async () => {
    const log = []
    const results = jobs("a50 !b10 c5").mapEffect(working(log), { concurrency: 3, unordered: true })
    expect([await record(results), log]).toEqual(["c@5 !b@10", ["a@10"]])
  })

  test.each([false, true])("of the source waits for the tasks in flight (unordered: %s)", async (unordered) => {
    const results = play("a50@0 !boom@10").mapEffect(working(), { concurrency: 2, unordered })
    expect(await record(results)).toBe("a@50 !boom@50")
  })

  test("that is a throw before any Effect is returned fails the run", async () => {
    const outcome = await outcomeOf(
      Stream.make("1", "{", "3").mapEffect((text) => after(5, JSON.parse(text)), { concurrency: 3 }),
    )
    expect(outcome).toEqual({ items: [1], reasons: [{ die: expect.any(SyntaxError) }] })
  })

  test("that is an async function given by mistake points to mapPromise", async () => {
    await expect(
      Stream.make(1)
        .mapEffect(async (n) => n, { concurrency: 2 })
        .toArray(),
    ).rejects.toThrow(/mapPromise/)
  })

  test("keeps a defect in the cleanup of a task that it interrupts", async () => {
    const tasks = Stream.make(failAfter(5, "no"), Effect.ensuring(Effect.never, Effect.die("leak")))
    const { reasons } = await outcomeOf(tasks.mapEffect((task) => task, { concurrency: 2 }))
    expect(reasons).toEqual([{ fail: "no" }, { die: "leak" }])
  })
})

test("keeps a release that failed ahead of a consumer that then leaves", async () => {
  const source = jobs("a10").ensuring(Effect.die("leak")).concat(Stream.never)
  for (const concurrency of [1, 2]) {
    const output = await record(source.mapEffect(working(), { concurrency }).take(1))
    expect(output, `${concurrency} at once`).toBe("a@10 defect:leak@10")
  }
})

test("an early exit interrupts the tasks, and waits for their cleanup before it releases the source", async () => {
  const log = []
  const task = (n) => (n === 1 ? after(5, n) : Effect.andThen(logged(log, `task ${n}`, 20), Effect.never))
  const results = bracketed(log, "source", Stream.make(1, 2)).mapEffect((n) => Effect.scoped(task(n)), {
    concurrency: 2,
  })
  expect(await record(results.take(1))).toBe("1@5 end@25")
  expect(log).toEqual(["open source", "open task 2", "close task 2", "close source"])
})

describe("with key", () => {
  const key = (job) => [job.replace("!", "")[0]]

  test("equal keys take turns, and one that waits takes no slot", async () => {
    const results = jobs("ax30 ay10 bx10 cx10").mapEffect(working(), { concurrency: 2, key, unordered: true })
    expect(await record(results)).toBe("bx@10 cx@20 ax@30 ay@40 end@40")
  })

  test.each([false, true])("nothing runs behind a failure of the same key (unordered: %s)", async (unordered) => {
    const started = []
    const task = (job) => (started.push(job), working()(job))
    await record(jobs("b50 !ax10 ay10").mapEffect(task, { concurrency: 3, key, unordered }))
    expect(started).toEqual(["b50", "!ax10"])
  })

  test("a hot key never overlaps itself, reorders or breaks the bounds", () => {
    const input = fc.array(fc.record({ key: fc.constantFrom("hot", "hot", "hot", "a", "b"), millis: fc.nat(9) }), {
      maxLength: 25,
    })
    const keeps = fc.asyncProperty(
      input,
      fc.integer({ min: 1, max: 4 }),
      fc.nat(3),
      fc.boolean(),
      async (given, concurrency, buffer, unordered) => {
        const rows = given.map((row, id) => ({ ...row, id }))
        const gauges = { all: gauge(), hot: gauge(), a: gauge(), b: gauge() }
        const ahead = []
        let pulled = 0
        const results = Stream.from(rows)
          .map((row) => (pulled++, row))
          .mapEffect((row) => gauges.all.around(gauges[row.key].around(after(row.millis, row))), {
            concurrency,
            buffer,
            unordered,
            key: (row) => row.key,
          })
          .map((row, index) => (ahead.push(pulled - index - 1), row))
        const byKey = (a, b) => (unordered ? a.key.localeCompare(b.key) : 0)
        expect((await simulate(results.runCollect())).toSorted(byKey)).toEqual(rows.toSorted(byKey))
        expect(Math.max(gauges.hot.peak, gauges.a.peak, gauges.b.peak)).toBeLessThanOrEqual(1)
        expect(gauges.all.peak).toBeLessThanOrEqual(concurrency)
        expect(Math.max(...ahead)).toBeLessThanOrEqual(concurrency + buffer)
      },
    )
    return fc.assert(keeps, { seed: 13, numRuns: 80 })
  })
})

describe("with a pool", () => {
  const inPool = (options, body) => simulate(FiberPool.bounded(options).use(body))

  test("its size is the default concurrency", async () => {
    const output = await inPool({ size: 2 }, (pool) => recording(jobs("a10 b10 c10").mapEffect(working(), { pool })))
    expect(output).toBe("a@10 b@10 c@20 end@20")
  })

  test("its limit is reached and never passed across the streams that share it", async () => {
    const busy = gauge()
    const run = (pool) =>
      Stream.range(1, 10)
        .mapEffect((n) => busy.around(after(10, n)), { pool, concurrency: 2 })
        .runCollect()
    const outcome = await inPool({ size: 3 }, (pool) => Effect.all([together([run(pool), run(pool), run(pool)]), now]))
    expect([outcome, busy.peak]).toEqual([[Array(3).fill(upTo(10)), 100], 3])
  })

  test("a task may run a stream in the same pool", async () => {
    const sums = (pool) =>
      Stream.range(1, 4).mapEffect(
        (n) =>
          Stream.range(1, n)
            .mapEffect((m) => after(10, m), { pool })
            .runSum(),
        { pool },
      )
    expect(await inPool({ size: 2 }, (pool) => sums(pool).runCollect())).toEqual([1, 3, 6, 10])
  })

  test("a full one that rejects fails the stream in its turn", async () => {
    const options = { size: 2, queueLimit: 0, whenFull: "reject" }
    const output = await inPool(options, (pool) =>
      recording(jobs("a10 b20 c10").mapEffect(working(), { pool, concurrency: 3 })),
    )
    expect(output).toBe("a@10 b@20 !PoolRejectedError@20")
  })

  test("one that rejects when full is never overrun by a stream of its own size", async () => {
    const run = (pool) =>
      Stream.range(1, 30)
        .mapEffect((n) => after(n % 4, n), { pool })
        .runCollect()
    expect(await inPool({ size: 3, queueLimit: 0, whenFull: "reject" }, run)).toEqual(upTo(30))
  })

  test("one that is shut down finishes what it has, and then fails the stream", async () => {
    const run = (pool) =>
      together([recording(jobs("a10 b10 c10").mapEffect(working(), { pool })), Effect.delay(pool.shutdown, 5)])
    expect((await inPool({ size: 2 }, run))[0]).toBe("a@10 b@10 !PoolRejectedError@10")
  })

  test("an early exit gives up the places in its queue, and starts none of them", async () => {
    const log = []
    const run = (pool) => jobs("a999 b999 c999").mapEffect(working(log), { pool, concurrency: 3 }).failAfterIdle(5)
    const stats = await inPool({ size: 1 }, (pool) => Effect.andThen(recording(run(pool)), pool.stats))
    expect([log, stats]).toEqual([["a@5"], { running: 0, queued: 0, done: 0, failed: 0 }])
  })
})

test("tap runs side by side too, and passes the element on", async () => {
  const tapped = Stream.make(30, 10).tap((millis) => Effect.sleep(millis), { concurrency: 2, unordered: true })
  expect((await timeline(tapped)).join(" ")).toBe("10,10 30,30")
})
