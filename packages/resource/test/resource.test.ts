import * as Effect from "effect/Effect"
import * as Exit from "effect/Exit"
import fc from "fast-check"
import { Resource, runPromise } from "millrace/resource"
import { describe, expect, test, vi } from "vitest"
import { after, failAfter, gauge, logged } from "../../stream/test/support/probes.ts"
import { now, reasonsOf, simulate, simulateExit } from "../../stream/test/support/simulate.ts"

const leaky = (error) => Resource.make(Effect.void, () => Effect.fail(error))
const refusing = (error) => Resource.make(Effect.fail(error), () => Effect.die("released what was never acquired"))
const slowToOpen = (log, name, millis) =>
  Resource.make(
    Effect.map(Effect.sleep(millis), () => (log.push(`open ${name}`), name)),
    () => Effect.sync(() => log.push(`close ${name}`)),
  )

describe("the monad laws", () => {
  let log = []
  const pure = (a) => Resource.fromScoped(Effect.succeed(a))
  const note = (line, fails) => Effect.suspend(() => (log.push(line), fails ? Effect.fail(line) : Effect.void))
  const resources = fc
    .record({ value: fc.nat(3), name: fc.nat(99), fault: fc.constantFrom("none", "none", "acquire", "release") })
    .map(({ value, name, fault }) =>
      Resource.make(Effect.as(note(`open ${name}`, fault === "acquire"), value), (_, exit) =>
        note(`close ${name} after ${exit._tag}`, fault === "release"),
      ),
    )
  const steps = fc.array(resources, { minLength: 4, maxLength: 4 }).map((table) => (a) => table[a])

  /** Two resources are the same if the log and the outcome are, both for a use that succeeds and for one that fails. */
  function expectSame(left, right) {
    const behaviourOf = (resource, fails) => {
      log = []
      const exit = Effect.runSyncExit(resource.use((a) => note(`use ${a}`, fails)))
      return [log, reasonsOf(exit)]
    }
    for (const fails of [false, true]) expect(behaviourOf(left, fails)).toEqual(behaviourOf(right, fails))
  }
  const holds = (...property) => fc.assert(fc.property(...property), { seed: 3, numRuns: 200 })

  test("left identity", () => holds(fc.nat(3), steps, (a, f) => expectSame(pure(a).flatMap(f), f(a))))

  test("right identity", () => holds(resources, (r) => expectSame(r.flatMap(pure), r)))

  test("associativity", () =>
    holds(resources, steps, steps, (r, f, g) => {
      const nested = r.flatMap((a) => f(a).flatMap(g))
      expectSame(r.flatMap(f).flatMap(g), nested)
    }))

  test("map is flatMap into a plain value", () =>
    holds(resources, (r) => {
      const derived = r.flatMap((a) => pure(String(a)))
      expectSame(r.map(String), derived)
    }))
})

describe("use", () => {
  const thrown = new Error("thrown")
  const throwing = () => {
    throw thrown
  }

  test.each([
    ["a success", () => Effect.void, []],
    ["a failure", () => Effect.fail("no"), [{ fail: "no" }]],
    ["a throw", throwing, [{ die: thrown }]],
    ["an interruption", () => Effect.interrupt, ["interrupt"]],
  ])("releases once after %s, and tells the release", async (_, body, reasons) => {
    const told = []
    const resource = Resource.make(Effect.succeed("it"), (a, exit) =>
      Effect.sync(() => told.push([a, reasonsOf(exit)])),
    )
    expect(reasonsOf(await simulateExit(resource.use(body)))).toEqual(reasons)
    expect(told).toEqual([["it", reasons]])
  })

  test("acquires nothing until it is run, and afresh for each run", async () => {
    const log = []
    const program = logged(log, "a").use(Effect.succeed)
    expect(log).toEqual([])
    await simulate(Effect.andThen(program, program))
    expect(log).toEqual(["open a", "close a", "open a", "close a"])
  })

  test("an interruption during the acquisition waits for it, skips the use and releases", async () => {
    const log = []
    const program = slowToOpen(log, "a", 100).use(() => Effect.sync(() => log.push("use")))
    expect(await simulate(Effect.andThen(Effect.timeoutOption(program, 10), now))).toBe(100)
    expect(log).toEqual(["open a", "close a"])
  })

  test("an interruption during the release waits for it", async () => {
    const log = []
    await simulate(Effect.timeoutOption(logged(log, "a", 100).use(Effect.succeed), 10))
    expect(log).toEqual(["open a", "close a"])
  })

  test("a throw in map or flatMap releases what was acquired", async () => {
    const log = []
    for (const method of ["map", "flatMap"]) {
      const exit = await simulateExit(logged(log, method)[method](throwing).use(Effect.succeed))
      expect(reasonsOf(exit)).toEqual([{ die: thrown }])
    }
    expect(log).toEqual(["open map", "close map", "open flatMap", "close flatMap"])
  })

  test("100,000 chained resources are released in reverse", async () => {
    const released = []
    const numbered = (n) => Resource.make(Effect.succeed(n), () => Effect.sync(() => released.push(n)))
    let chain = numbered(1)
    for (let i = 1; i < 100_000; i++) chain = chain.flatMap((n) => numbered(n + 1))
    expect(await runPromise(chain.use(Effect.succeed))).toBe(100_000)
    expect(released.findIndex((n, i) => n !== 100_000 - i)).toBe(-1)
    expect(released).toHaveLength(100_000)
  })
})

test("yield* holds a resource until its scope closes", async () => {
  const log = []
  await simulate(
    Effect.gen(function* () {
      log.push(`use ${yield* logged(log, "a")}${yield* logged(log, "b")}`)
    }),
  )
  expect(log).toEqual(["open a", "open b", "use ab", "close b", "close a"])
})

describe("a release that fails", () => {
  test("is a defect", async () => {
    expect(reasonsOf(await simulateExit(leaky("leak").use(Effect.succeed)))).toEqual([{ die: "leak" }])
  })

  test("is kept beside the use's failure and the other releases', which still run", async () => {
    const log = []
    const all = Resource.all([logged(log, "a"), leaky("outer"), logged(log, "b"), leaky("inner")])
    const exit = await simulateExit(all.use(() => Effect.fail("use")))
    expect(reasonsOf(exit)).toEqual([{ fail: "use" }, { die: "inner" }, { die: "outer" }])
    expect(log).toEqual(["open a", "open b", "close b", "close a"])
  })

  test("is kept even if another failed in just the same way", async () => {
    const exit = await simulateExit(Resource.all([leaky(new Error("x")), leaky(new Error("x"))]).use(Effect.succeed))
    expect(reasonsOf(exit)).toHaveLength(2)
  })

  test("is kept beside a later acquisition's failure", async () => {
    const exit = await simulateExit(Resource.all([leaky("leak"), refusing("refused")]).use(Effect.succeed))
    expect(reasonsOf(exit)).toEqual([{ fail: "refused" }, { die: "leak" }])
  })
})

describe("all", () => {
  test("keeps the shape of a tuple or record", async () => {
    const [a, b] = [logged([], "a"), logged([], "b")]
    expect(await simulate(Resource.all([a, b]))).toEqual(["a", "b"])
    expect(await simulate(Resource.all({ first: a, second: b }))).toEqual({ first: "a", second: "b" })
    expect(await simulate(Resource.all([]))).toEqual([])
  })

  test("stops at the first that fails, and releases those before it", async () => {
    const log = []
    const exit = await simulateExit(Resource.all([logged(log, "a"), refusing("no"), logged(log, "c")]))
    expect([reasonsOf(exit), log]).toEqual([[{ fail: "no" }], ["open a", "close a"]])
  })

  test("side by side, releases in the reverse of the order of arrival", async () => {
    const log = []
    const all = Resource.all([slowToOpen(log, "a", 30), slowToOpen(log, "b", 10)], { concurrency: "unbounded" })
    expect(await simulate(all.use((names) => Effect.map(now, (time) => [names, time])))).toEqual([["a", "b"], 30])
    expect(log).toEqual(["open b", "open a", "close a", "close b"])
  })

  test("reaches its concurrency and never passes it", async () => {
    const opening = gauge()
    const parts = [1, 2, 3, 4, 5].map((n) => Resource.make(opening.around(after(10, n)), () => Effect.void))
    await simulate(Resource.all(parts, { concurrency: 2 }))
    expect(opening.peak).toBe(2)
  })

  test("releases one that arrives after another has failed", async () => {
    const log = []
    const all = Resource.all([slowToOpen(log, "late", 30), failAfter(10, "no")], { concurrency: 2 })
    expect(reasonsOf(await simulateExit(all.use(Effect.succeed)))).toEqual([{ fail: "no" }])
    expect(log).toEqual(["open late", "close late"])
  })
})

describe("fromPromise", () => {
  test("a rejection or a throw is the typed failure, and nothing is released", async () => {
    const release = vi.fn()
    const rejected = Resource.fromPromise(() => Promise.reject("no"), release)
    expect(await runPromise(Effect.flip(rejected.use(Effect.succeed)))).toBe("no")
    const thrown = Resource.fromPromise(() => JSON.parse("{"), release)
    expect(await runPromise(Effect.flip(thrown.use(Effect.succeed)))).toBeInstanceOf(SyntaxError)
    expect(release).not.toHaveBeenCalled()
  })

  test("a value that arrives after an abort is released before the run settles", async () => {
    const controller = new AbortController()
    const release = vi.fn()
    const acquire = async () => (await new Promise(setImmediate), controller.abort("enough"), "late")
    const run = runPromise(Resource.fromPromise(acquire, release).use(Effect.succeed), controller)
    await expect(run).rejects.toBe("enough")
    expect(release).toHaveBeenCalledExactlyOnceWith("late", expect.toSatisfy(Exit.isFailure))
  })
})

describe("fromDisposable", () => {
  const ways = [Symbol.asyncDispose, Symbol.dispose, "close"]

  test.each([0, 1, 2])("calls only the first way to dispose that it finds, as a method (%d)", async (first) => {
    const value = { called: [] }
    for (const way of ways.slice(first)) {
      value[way] = async function () {
        await new Promise(setImmediate)
        this.called.push(way)
      }
    }
    await runPromise(Resource.fromDisposable(async () => value).use(Effect.succeed))
    await runPromise(Resource.fromDisposable(Effect.succeed(value)).use(Effect.succeed))
    expect(value.called).toEqual([ways[first], ways[first]])
  })

  test.each([{}, null])("says so if the value is %o", async (value) => {
    await expect(Resource.fromDisposable(() => value).open()).rejects.toThrow(/must be disposable, or have a close/)
  })
})

describe("open", () => {
  test("await using releases at the end of the block, in reverse, also after a throw", async () => {
    const log = []
    const block = async () => {
      await using a = await logged(log, "a", 1).open()
      await using b = await logged(log, "b", 1).open()
      throw new Error(a.value + b.value)
    }
    await expect(block()).rejects.toThrow("ab")
    expect(log).toEqual(["open a", "open b", "close b", "close a"])
  })

  test("disposing twice releases once, and both calls wait for it", async () => {
    const log = []
    const opened = await logged(log, "a", 1).open()
    void opened[Symbol.asyncDispose]()
    await opened[Symbol.asyncDispose]()
    expect(log).toEqual(["open a", "close a"])
  })

  test("rejects with the original error, after releasing the part that was acquired", async () => {
    const log = []
    await expect(Resource.all([logged(log, "a"), refusing("no")]).open()).rejects.toBe("no")
    expect(log).toEqual(["open a", "close a"])
  })

  test("a failing release rejects the disposal with the original error", async () => {
    await expect((await leaky("leak").open())[Symbol.asyncDispose]()).rejects.toBe("leak")
  })
})

test.each([
  ["acquire", () => Resource.make(() => 1, Effect.succeed)],
  ["release", () => Resource.make(Effect.void, Effect.void)],
  ["effect", () => Resource.fromScoped(1)],
  ["acquire", () => Resource.fromPromise(Promise.resolve(), String)],
  ["release", () => Resource.fromPromise(String)],
  ["acquire", () => Resource.fromDisposable({ close() {} })],
  ["resources[b]", () => Resource.all({ a: Effect.void, b: 1 })],
  ["resources", () => Resource.all(new Map([["a", leaky("leak")]]))],
  ["concurrency", () => Resource.all([], { concurrency: 0 })],
  ["f", () => leaky("leak").use(Effect.void)],
])("a wrong %s is refused at the call", (name, call) => {
  expect(call).toThrow(`${name} must be`)
})
