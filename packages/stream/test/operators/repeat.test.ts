import * as Effect from "effect/Effect"
import * as Schedule from "effect/Schedule"
import { Stream } from "millrace"
import { describe, expect, test } from "vitest"
import { bracketed } from "../support/probes.ts"
import { outcomeOf } from "../support/simulate.ts"
import { play, record } from "./marbles.ts"

/** Each run plays the next of the given streams. */
function attempts(...runs) {
  return Stream.suspend(() => runs.shift())
}
const failing = (error, ...before) => Stream.from(before).concat(Stream.fail(error))
const attemptNumber = Stream.fromEffect(Effect.map(Schedule.CurrentMetadata, ({ attempt }) => attempt))

describe("retry", () => {
  test("waits as the schedule says, and then runs the stream from its start", async () => {
    const source = attempts(failing("1"), failing("2"), failing("3"), Stream.make("ok"))
    expect(await record(source.retry(Schedule.exponential(10)))).toBe("ok@70 end@70")
  })

  test("fails with the last error when the schedule runs out", async () => {
    expect(await record(attempts(failing("1"), failing("2"), failing("3")).retry(Schedule.recurs(2)))).toBe("!3@0")
  })

  test("starts the schedule afresh after an element", async () => {
    const source = attempts(failing("1"), failing("2"), failing("3", "a"), failing("4"), Stream.make("b"))
    expect(await record(source.retry(Schedule.exponential(10)))).toBe("a@30 b@60 end@60")
  })

  test("shows the schedule each error", async () => {
    const whileBusy = Schedule.while(Schedule.spaced(10), ({ input }) => input === "busy")
    expect(await record(attempts(failing("busy"), failing("gone")).retry(whileBusy))).toBe("!gone@10")
  })

  test("releases each attempt before it waits", async () => {
    const log = []
    const policy = Schedule.tap(Schedule.recurs(1), () => Effect.sync(() => log.push("wait")))
    await outcomeOf(bracketed(log, "a", Stream.fail("no"), 5).retry(policy))
    expect(log).toEqual(["open a", "close a", "wait", "open a", "close a"])
  })

  test("retries neither a defect nor a failure further down", async () => {
    expect(await record(attempts(failing("bug").orDie()).retry(Schedule.forever))).toBe("defect:bug@0")
    const retried = attempts(Stream.make("a")).retry(Schedule.forever)
    expect(await record(retried.mapEffect(Effect.fail))).toBe("!a@0")
  })

  test("can be interrupted while it waits", async () => {
    expect(await record(failing("no").retry(Schedule.spaced(100)).failAfterIdle(250))).toBe("!TimeoutError@250")
  })

  test("lets an attempt see its number", async () => {
    const source = attemptNumber.flatMap((n) => (n < 3 ? Stream.fail("no") : Stream.make(n)))
    expect(await record(source.retry(Schedule.forever))).toBe("3@0 end@0")
  })

  test("lasts through 20,000 failures", async () => {
    let runs = 0
    const source = Stream.suspend(() => (++runs <= 20_000 ? Stream.fail("no") : Stream.make("ok")))
    expect(await source.retry(Schedule.forever).toArray()).toEqual(["ok"])
  })
})

describe("repeat", () => {
  test("with spaced, pauses between runs, and with fixed, keeps the beat", async () => {
    const slow = Stream.fromEffect(Effect.delay(Effect.succeed("a"), 30))
    expect(await record(slow.repeat(Schedule.spaced(100)).take(3))).toBe("a@30 a@160 a@290 end@290")
    expect(await record(slow.repeat(Schedule.fixed(100)).take(4))).toBe("a@30 a@160 a@260 a@360 end@360")
  })

  test("releases each run before the next, and numbers them", async () => {
    const log = []
    expect(await bracketed(log, "a", attemptNumber).repeat(Schedule.recurs(1)).toArray()).toEqual([0, 1])
    expect(log).toEqual(["open a", "close a", "open a", "close a"])
  })

  test("stops at a failure", async () => {
    expect(await record(attempts(Stream.make("a"), failing("no", "b")).repeat(Schedule.spaced(10)))).toBe(
      "a@0 b@10 !no@10",
    )
  })
})

describe("schedule", () => {
  test("delays each element by the next step", async () => {
    expect(await record(Stream.from("abc").schedule(Schedule.exponential(10)))).toBe("a@10 b@30 c@70 end@70")
  })

  test("adds its delay to the source's, and none to a failure", async () => {
    expect(await record(play("a@0 b@50 !boom@50").schedule(Schedule.spaced(10)))).toBe("a@10 b@60 !boom@60")
  })

  test("ends when the schedule does", async () => {
    expect(await record(Stream.from("abc").schedule(Schedule.recurs(2)))).toBe("a@0 b@0 end@0")
  })
})
