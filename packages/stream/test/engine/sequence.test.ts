import * as Effect from "effect/Effect"
import { Resource, runPromise, Stream } from "millrace"
import { describe, expect, test } from "vitest"
import { bracketed, logged } from "../support/probes.ts"
import { outcomeOf } from "../support/simulate.ts"

const N = 100_000
const count = (stream) => runPromise(stream.runCount())
const times = (n: number, first, grow) => Array.from({ length: n }).reduce(grow, first)

describe("is stack safe", () => {
  test("through 100,000 maps", async () => {
    expect(await times(N, Stream.make(0, 1), (s) => s.map((n) => n + 1)).toArray()).toEqual([N, N + 1])
  })

  test("through 100,000 concats, nested either way", async () => {
    expect(await count(times(N, Stream.empty, (s) => s.concat(Stream.make(1))))).toBe(N)
    expect(await count(times(N, Stream.empty, (s) => Stream.make(1).concat(s)))).toBe(N)
  })

  test("through recursion in flatMap and suspend", async () => {
    const down = (n: number) =>
      n === 0 ? Stream.make("done") : Stream.make(n - 1).flatMap((m) => Stream.suspend(() => down(m)))
    expect(await down(N).toArray()).toEqual(["done"])
  })

  test("through recursion that holds a resource at every level", async () => {
    const log: Array<string> = []
    const down = (n: number) =>
      Stream.fromResource(logged(log, `${n}`)).flatMap(() => (n === 0 ? Stream.fail("bottom") : down(n - 1)))
    await expect(down(20_000).toArray()).rejects.toBe("bottom")
    expect([log.length, log[20_001], log.at(-1)]).toEqual([40_002, "close 0", "close 20000"])
  })

  test("when a source fails 20,000 times, each time recovering into itself", async () => {
    let failures = 0
    const source = Stream.suspend(() => (failures++ < 20_000 ? Stream.fail("again") : Stream.make("ok"))).catch(
      () => source,
    )
    expect(await source.toArray()).toEqual(["ok"])
  })

  test("through 5,000 merges", async () => {
    expect(await times(5000, Stream.make(1), (s) => s.merge(Stream.empty)).toArray()).toEqual([1])
  })
})

test("recursion that never reaches an element can be interrupted", async () => {
  expect(await runPromise(Effect.timeoutOption(Stream.empty.forever().runDrain(), 2))).toMatchObject({ _tag: "None" })
})

describe("releases a finished part on the pull after its last element", () => {
  const logOf = async (build: (log: Array<string>) => Stream<unknown, unknown>) => {
    const log: Array<string> = []
    await outcomeOf(build(log).map((a) => log.push(`emit ${a}`)))
    return log.join(", ")
  }
  const handle = (log, name) => Stream.fromResource(logged(log, name))

  test("in concat", async () => {
    expect(await logOf((log) => handle(log, "a").concat(handle(log, "b")))).toBe(
      "open a, emit a, close a, open b, emit b, close b",
    )
  })

  test("in take and in flatMap, before a stage downstream has finished", async () => {
    expect(await logOf((log) => handle(log, "a").take(1).grouped(2))).toBe("open a, close a, emit a")
    expect(
      await logOf((log) =>
        Stream.make("a")
          .flatMap((name) => handle(log, name))
          .grouped(2),
      ),
    ).toBe("open a, close a, emit a")
  })

  test("but leaves the last part to its consumer", async () => {
    expect(
      await logOf((log) =>
        handle(log, "a")
          .catch(() => Stream.empty)
          .grouped(2),
      ),
    ).toBe("open a, emit a, close a")
  })

  test("in catch, before the handler runs", async () => {
    const log = await logOf((lines) =>
      bracketed(lines, "a", Stream.fail("x")).catch(() => (lines.push("handle"), Stream.make("b"))),
    )
    expect(log).toBe("open a, close a, handle, emit b")
  })
})

test("catch does not swallow a release that failed beside the error, and catchCause sees both", async () => {
  const leaky = Stream.fromResource(Resource.make(Effect.void, () => Effect.fail("leak"))).flatMap(() =>
    Stream.fail("use"),
  )
  expect((await outcomeOf(leaky.catch(() => Stream.empty))).reasons).toEqual([{ fail: "use" }, { die: "leak" }])
  expect(await leaky.catchCause((cause) => Stream.make(cause.reasons.length)).toArray()).toEqual([2])
})

test("a failure that no handler wants releases nothing early", async () => {
  const log: Array<string> = []
  const failing = bracketed(log, "a", Stream.make(1).concat(Stream.fail({ _tag: "Other" })))
  await outcomeOf(
    failing
      .catchTag("Known" as never, () => Stream.empty)
      .grouped(2)
      .map(() => log.push("flush")),
  )
  expect(log).toEqual(["open a", "flush", "close a"])
})

test("a release is told of a failure further down", async () => {
  const exits: Array<string> = []
  const resource = Resource.make(Effect.void, (_, exit) => Effect.sync(() => exits.push(exit._tag)))
  await outcomeOf(Stream.fromResource(resource).mapEffect(() => Effect.fail("no")))
  await outcomeOf(Stream.fromResource(resource).concat(Stream.fail("later")))
  expect(exits).toEqual(["Failure", "Success"])
})
