import * as Effect from "effect/Effect"
import * as Fiber from "effect/Fiber"
import * as Option from "effect/Option"
import fc from "fast-check"
import { FiberPool, PoolRejectedError } from "millrace/pool"
import { describe, expect, test } from "vitest"
import { after, failAfter, gauge, upTo } from "../../stream/test/support/probes.ts"
import { now, reasonsOf, simulate, simulateExit } from "../../stream/test/support/simulate.ts"

const using = (options, body) => FiberPool.bounded(options).use((pool) => Effect.gen(() => body(pool)))
const inPool = (options, body) => simulate(using(options, body))
const together = (effects) => Effect.all(effects, { concurrency: "unbounded" })
/** A task that takes `millis`, and gives the time at which it started. */
const startOf = (millis) => Effect.flatMap(now, (time) => after(millis, time))
const noting = (log, line, millis = 10) => Effect.suspend(() => (log.push(line), Effect.sleep(millis)))
const endless = (log, name) => Effect.onInterrupt(Effect.never, () => noting(log, `${name} interrupted`))

describe("the limit", () => {
  test("tasks start in order of arrival, each as soon as a slot is free", () =>
    inPool({ size: 2 }, function* (pool) {
      expect(yield* together([50, 10, 10, 10, 40, 10].map((ms) => pool.run(startOf(ms))))).toEqual([
        0, 0, 10, 20, 30, 50,
      ])
    }))

  test("a caller that comes back at once goes behind those who were waiting", () =>
    inPool({ size: 1 }, function* (pool) {
      const log = []
      const twice = (name) => Effect.andThen(pool.run(noting(log, name)), pool.run(noting(log, name)))
      yield* together([twice("a"), twice("b"), twice("c")])
      expect(log.join("")).toBe("abcabc")
    }))

  test("a failure, a defect and an interruption each free their slot", () =>
    inPool({ size: 1 }, function* (pool) {
      const tasks = [failAfter(10, "no"), Effect.die("bug"), Effect.interrupt, Effect.void]
      const exits = yield* together(tasks.map((task) => Effect.exit(pool.run(task))))
      expect(exits.map(reasonsOf)).toEqual([[{ fail: "no" }], [{ die: "bug" }], ["interrupt"], []])
      expect(yield* pool.stats).toEqual({ running: 0, queued: 0, done: 1, failed: 2 })
    }))

  test("a task keeps its slot until its cleanup has finished", () =>
    inPool({ size: 1 }, function* (pool) {
      const [, started] = yield* together([Effect.timeoutOption(pool.run(endless([], "")), 5), pool.run(startOf(0))])
      expect(started).toBe(15)
    }))

  test("queued tasks that are interrupted together with the running one never start", () =>
    inPool({ size: 1 }, function* (pool) {
      const log = []
      yield* Effect.timeoutOption(together(["a", "b", "c"].map((name) => pool.run(noting(log, name)))), 5)
      expect(log).toEqual(["a"])
    }))

  test("an unbounded pool starts everything at once", async () => {
    const starts = await simulate(FiberPool.unbounded().use((pool) => pool.all(upTo(500).map(() => startOf(10)))))
    expect(starts).toEqual(Array(500).fill(0))
  })

  test("20,000 instant tasks behind a slow one do not overflow the stack", () =>
    inPool({ size: 1 }, function* (pool) {
      const results = yield* pool.all([after(10, 0), ...upTo(20_000).map(Effect.succeed)])
      expect(results).toEqual([0, ...upTo(20_000)])
    }))

  test("stats count what is running, queued, done and failed", () =>
    inPool({ size: 2 }, function* (pool) {
      for (const task of [after(10, 1), failAfter(10, "no"), after(50, 3), after(50, 4), after(50, 5)]) {
        yield* pool.fork(task)
      }
      expect(yield* pool.stats).toEqual({ running: 2, queued: 3, done: 0, failed: 0 })
      expect(yield* Effect.delay(pool.stats, 20)).toEqual({ running: 2, queued: 1, done: 1, failed: 1 })
    }))
})

describe("a full queue", () => {
  test("makes fork wait for room", () =>
    inPool({ size: 1, queueLimit: 2 }, function* (pool) {
      const admitted = yield* Effect.forEach(upTo(5), () => Effect.andThen(pool.fork(Effect.sleep(10)), now))
      expect(admitted).toEqual([0, 0, 0, 10, 20])
    }))

  test("keeps the order of those who wait, and never counts more than its limit", () =>
    inPool({ size: 1, queueLimit: 1 }, function* (pool) {
      const [stats, ...starts] = yield* together([
        Effect.delay(pool.stats, 5),
        ...upTo(4).map(() => pool.run(startOf(10))),
      ])
      expect([stats.queued, starts]).toEqual([1, [0, 10, 20, 30]])
    }))

  test.each([0, 2])("of %d rejects one more with a typed error, and accepts again later", (queueLimit) =>
    inPool({ size: 1, queueLimit, whenFull: "reject" }, function* (pool) {
      for (let i = 0; i <= queueLimit; i++) yield* pool.fork(Effect.sleep(10))
      for (const refused of [pool.run(Effect.die("ran")), pool.fork(Effect.die("ran"))]) {
        const error = yield* Effect.flip(refused)
        expect(error).toBeInstanceOf(PoolRejectedError)
        expect(error).toMatchObject({ reason: "full", message: expect.stringContaining("queueLimit") })
      }
      expect(yield* Effect.delay(pool.run(Effect.succeed("ran")), 15)).toBe("ran")
      expect((yield* pool.stats).failed).toBe(0)
    }),
  )

  test("gets back the place of a task that is interrupted", () =>
    inPool({ size: 1, queueLimit: 1, whenFull: "reject" }, function* (pool) {
      yield* pool.fork(Effect.sleep(10))
      yield* Fiber.interrupt(yield* pool.fork(Effect.die("ran")))
      expect(yield* pool.run(startOf(0))).toBe(10)
    }))

  test("never runs the task of a fork that gave up waiting", () =>
    inPool({ size: 1, queueLimit: 0 }, function* (pool) {
      yield* pool.fork(Effect.sleep(10))
      expect(yield* Effect.timeoutOption(pool.fork(Effect.die("ran")), 5)).toEqual(Option.none())
      yield* pool.shutdown
      expect(yield* pool.stats).toEqual({ running: 0, queued: 0, done: 1, failed: 0 })
    }))
})

describe("all and race", () => {
  test("all gives results in the order of its input, and can be run twice", () =>
    inPool({ size: 2 }, function* (pool) {
      const all = pool.all([after(30, "a"), after(10, "b"), after(10, "c")].values())
      expect([yield* all, yield* all].flat().join("")).toBe("abcabc")
      expect(yield* pool.all([])).toEqual([])
    }))

  test("a failure in all interrupts the running, and starts none of the queued", () =>
    inPool({ size: 2 }, function* (pool) {
      const log = []
      const exit = yield* Effect.exit(pool.all([endless(log, "a"), failAfter(10, "no"), noting(log, "c started")]))
      expect([reasonsOf(exit), log]).toEqual([[{ fail: "no" }], ["a interrupted"]])
      expect(yield* pool.stats).toEqual({ running: 0, queued: 0, done: 0, failed: 1 })
    }))

  test.each(["all", "race"])("an interrupted %s starts none of the queued", (method) =>
    inPool({ size: 1 }, function* (pool) {
      const log = []
      yield* Effect.timeoutOption(pool[method]([Effect.never, noting(log, "b"), noting(log, "c")]), 5)
      expect(log).toEqual([])
    }),
  )

  test("race gives the first success, past a failure, and stops the rest", () =>
    inPool({ size: 2 }, function* (pool) {
      const log = []
      const winner = yield* pool.race([endless(log, "a"), failAfter(5, "no"), after(10, "c"), noting(log, "d started")])
      expect([winner, log]).toEqual(["c", ["a interrupted"]])
    }))

  test("a race that nobody wins fails with every error", () =>
    inPool({ size: 1 }, function* (pool) {
      const exit = yield* Effect.exit(pool.race([failAfter(5, "a"), failAfter(5, "b")]))
      expect(reasonsOf(exit)).toEqual([{ fail: "a" }, { fail: "b" }])
    }))
})

describe("lending", () => {
  test("a task of a pool of one can run others in it, a thousand deep", () =>
    inPool({ size: 1, queueLimit: 0, whenFull: "reject" }, function* (pool) {
      const depth = (n) =>
        n === 0 ? Effect.succeed(0) : pool.run(Effect.suspend(() => Effect.map(depth(n - 1), (d) => d + 1)))
      expect(yield* depth(1000)).toBe(1000)
    }))

  test("the tasks of an inner all use the lent slot and the free ones", () =>
    inPool({ size: 3 }, function* (pool) {
      expect(yield* pool.run(pool.all(upTo(6).map(() => startOf(10))))).toEqual([0, 0, 0, 10, 10, 10])
    }))

  test("a stranger does not get the slot between two inner tasks", () =>
    inPool({ size: 1 }, function* (pool) {
      const inner = pool.run(startOf(10))
      expect(yield* together([pool.run(Effect.all([inner, inner])), pool.run(startOf(0))])).toEqual([[0, 10], 20])
    }))

  test("a slot is lent through another pool", () =>
    inPool({ size: 1 }, function* (outer) {
      const through = FiberPool.bounded({ size: 1 }).use((inner) => outer.run(inner.run(outer.run(after(5, "done")))))
      expect(yield* through).toBe("done")
    }))

  test("a forked task waits for a slot of its own", () =>
    inPool({ size: 1 }, function* (pool) {
      const fiber = yield* pool.run(Effect.tap(pool.fork(startOf(0)), () => Effect.sleep(10)))
      expect(yield* Fiber.join(fiber)).toBe(10)
    }))

  test("any tree of nested work, with failures and timeouts, ends within the limit and frees every slot", () => {
    const { tree } = fc.letrec((tie) => ({
      tree: fc.record({
        millis: fc.nat(20),
        ending: fc.constantFrom("success", "success", "failure", "timeout"),
        children: fc.oneof({ maxDepth: 3 }, fc.constant([]), fc.array(tie("tree"), { maxLength: 3 })),
      }),
    }))
    const settles = fc.asyncProperty(fc.integer({ min: 1, max: 3 }), fc.array(tree, { maxLength: 4 }), (size, roots) =>
      inPool({ size, queueLimit: 1 }, function* (pool) {
        const busy = gauge()
        const task = ({ millis, ending, children }) =>
          Effect.gen(function* () {
            yield* busy.around(Effect.sleep(millis))
            const inner = Effect.ignore(pool.all(children.map(task)))
            yield* ending === "timeout" ? Effect.timeoutOption(inner, 7) : inner
            yield* busy.around(ending === "failure" ? failAfter(1, "no") : Effect.sleep(1))
          })
        yield* together(roots.map((root) => Effect.ignore(pool.run(task(root)))))
        expect(busy.peak).toBeLessThanOrEqual(size)
        expect(yield* pool.stats).toMatchObject({ running: 0, queued: 0 })
      }),
    )
    return fc.assert(settles, { seed: 4, numRuns: 150 })
  })
})

describe("shutdown", () => {
  test("finishes what is running, queued or waiting for room, and refuses the rest", () =>
    inPool({ size: 1, queueLimit: 1 }, function* (pool) {
      const [starts, closedAt, error] = yield* together([
        pool.all(upTo(3).map(() => startOf(10))),
        Effect.delay(Effect.andThen(pool.shutdown, now), 1),
        Effect.delay(Effect.flip(pool.run(Effect.void)), 2),
      ])
      expect([starts, closedAt]).toEqual([[0, 10, 20], 30])
      expect(error).toMatchObject({ _tag: "PoolRejectedError", reason: "shutdown" })
    }))

  test("lets a running task go on using the pool", () =>
    inPool({ size: 1 }, function* (pool) {
      const fiber = yield* pool.fork(Effect.delay(pool.run(after(10, "inner")), 10))
      yield* pool.shutdown
      expect([yield* now, yield* Fiber.join(fiber)]).toEqual([20, "inner"])
    }))

  test("can be called from a task, and again", () =>
    inPool({ size: 1 }, function* (pool) {
      yield* Effect.andThen(pool.run(pool.shutdown), pool.shutdown)
      expect((yield* Effect.flip(pool.fork(Effect.void))).reason).toBe("shutdown")
    }))
})

describe("leaving the scope", () => {
  test("with success waits for forked tasks, and for those that they fork", async () => {
    const program = using({ size: 1 }, function* (pool) {
      yield* pool.fork(Effect.delay(pool.fork(Effect.sleep(10)), 10))
      yield* pool.fork(Effect.sleep(10))
    })
    expect(await simulate(Effect.andThen(program, now))).toBe(30)
  })

  test.each([
    ["a failure", Effect.fail("no")],
    ["a defect", Effect.die("bug")],
    ["an interruption", Effect.interrupt],
  ])("with %s interrupts them, waits for their cleanup and starts none of the queued", async (_, ending) => {
    const log = []
    const program = using({ size: 1 }, function* (pool) {
      yield* pool.fork(endless(log, "a"))
      yield* pool.fork(noting(log, "b started"))
      yield* ending
    })
    expect(await simulate(Effect.andThen(Effect.exit(program), now))).toBe(10)
    expect(log).toEqual(["a interrupted"])
  })

  test("with success leaves every forked fiber finished", async () => {
    const program = FiberPool.bounded({ size: 1 }).use((pool) => pool.fork(after(10, "done")))
    expect(await simulate(Effect.map(program, (fiber) => fiber.pollUnsafe()?.value))).toBe("done")
  })

  test("an interruption that comes while it waits for forked tasks interrupts them", async () => {
    const program = FiberPool.bounded({ size: 1 }).use((pool) => pool.fork(Effect.sleep("1 hour")))
    expect(await simulate(Effect.andThen(Effect.timeoutOption(program, 50), now))).toBe(50)
  })

  test("keeps a defect in a task's cleanup beside the failure", async () => {
    const program = using({ size: 1 }, function* (pool) {
      yield* pool.fork(Effect.ensuring(Effect.never, Effect.die("leak")))
      yield* Effect.fail("no")
    })
    expect(reasonsOf(await simulateExit(program))).toEqual([{ fail: "no" }, { die: "leak" }])
  })

  test("keeps a defect in the cleanup of a task that stops at once and one that takes time", async () => {
    const program = using({ size: 2 }, function* (pool) {
      yield* pool.fork(Effect.ensuring(Effect.never, Effect.die("quick")))
      yield* pool.fork(Effect.ensuring(Effect.never, Effect.delay(Effect.die("slow"), 5)))
      yield* Effect.fail("no")
    })
    expect(reasonsOf(await simulateExit(program))).toEqual([{ fail: "no" }, { die: "slow" }, { die: "quick" }])
  })

  test("leaves a pool that refuses work", async () => {
    const pool = await simulate(FiberPool.unbounded())
    expect((await simulate(Effect.flip(pool.run(Effect.void)))).reason).toBe("shutdown")
  })
})

describe("a rate", () => {
  const rate = { limit: 1, per: "200 millis" }

  test("spaces the starts, beside the limit on slots", () =>
    inPool({ size: 3, rate: { limit: 2, per: 100 } }, function* (pool) {
      expect(yield* pool.all(upTo(6).map(() => startOf(250)))).toEqual([0, 0, 100, 250, 250, 350])
    }))

  test("is not used by tasks that are interrupted in the queue", () =>
    inPool({ size: 21, rate }, function* (pool) {
      const fibers = yield* Effect.forEach(upTo(21), () => pool.fork(startOf(1000)))
      yield* Fiber.interruptAll(fibers.slice(0, 20))
      expect(yield* Fiber.join(fibers[20])).toBe(200)
    }))

  test("holds for tasks in a lent slot too", () =>
    inPool({ size: 1, rate }, function* (pool) {
      expect(yield* pool.run(pool.all([startOf(0), startOf(0)]))).toEqual([200, 400])
    }))

  test("is kept while a shutdown finishes the queue", async () => {
    const program = FiberPool.bounded({ size: 9, rate }).use((pool) => Effect.forEach(upTo(3), () => pool.fork(now)))
    expect(await simulate(Effect.flatMap(program, Fiber.joinAll))).toEqual([0, 200, 400])
  })

  test("leaves no timer when the only waiting task gives up", () =>
    inPool({ size: 1, rate }, function* (pool) {
      yield* pool.run(Effect.void)
      expect(yield* Effect.timeoutOption(pool.run(Effect.void), 5)).toEqual(Option.none())
    }))
})

test.each([
  ["options", undefined],
  ["size", {}],
  ["size", { size: 0 }],
  ["size", { size: 1.5 }],
  ["queueLimit", { size: 1, queueLimit: -1 }],
  ["whenFull", { size: 1, whenFull: "drop" }],
  ["rate.limit", { size: 1, rate: { limit: 0, per: 1 } }],
  ["rate.per", { size: 1, rate: { limit: 1, per: "soon" } }],
])("a wrong %s is refused at the call", (name, options) => {
  expect(() => FiberPool.bounded(options)).toThrow(`FiberPool: ${name} must be`)
})

test("a task that is not an Effect is refused at the call", async () => {
  const pool = await simulate(FiberPool.unbounded())
  expect(() => pool.run(async () => 1)).toThrow("run: effect must be an Effect")
  expect(() => pool.all([Effect.void, 1])).toThrow("all: effects[1] must be an Effect")
  expect(() => pool.race([])).toThrow("race: effects must be at least one Effect")
})
