import * as Cause from "effect/Cause"
import * as Effect from "effect/Effect"
import { Stream } from "millrace"
import { describe, expect, test } from "vitest"
import { after, bracketed } from "../support/probes.ts"
import { outcomeOf } from "../support/simulate.ts"
import { play, record } from "./marbles.ts"

describe("debounce", () => {
  test.each([
    ["emits the last of each burst, after the quiet", "a@0 b@10 c@20 d@100 end@200", "c@50 d@130 end@200"],
    ["is put off by every element", "a@0 b@29 c@58 d@87 end@200", "d@117 end@200"],
    ["emits what it holds at the end, without waiting", "a@0 b@10 end@15", "b@15 end@15"],
    ["emits what it holds before a failure", "a@0 b@10 !boom@15", "b@15 !boom@15"],
    ["emits nothing twice", "a@0 !boom@500", "a@30 !boom@500"],
    ["gives nothing for nothing", "end@100", "end@100"],
  ])("%s", async (_, input, output) => expect(await record(play(input).debounce(30))).toBe(output))

  test("does not disturb the wait upstream when it emits", async () => {
    const source = Stream.make("a").concat(Stream.fromEffect(after(100, "b")))
    expect(await record(source.debounce(30))).toBe("a@30 b@100 end@100")
  })

  test("leaves no timer when its consumer leaves", async () => {
    expect(await record(play("a@0 b@40").debounce(30).take(1))).toBe("a@30 end@30")
  })
})

describe("failAfterIdle", () => {
  test.each([
    ["counts from the last element", "a@20 b@40 c@60", "a@20 b@40 c@60 !TimeoutError@90"],
    ["counts from the start for the first", "a@31", "!TimeoutError@30"],
    ["counts the wait for the end too", "a@0 end@31", "a@0 !TimeoutError@30"],
    ["lets a timely end through", "a@0 end@29", "a@0 end@29"],
    ["lets a timely failure through", "a@0 !boom@29", "a@0 !boom@29"],
  ])("%s", async (_, input, output) => expect(await record(play(input).failAfterIdle(30))).toBe(output))

  test("does not count the consumer's time", async () => {
    expect(await record(play("a@10 b@130").failAfterIdle(30), 100)).toBe("a@10 b@130 !TimeoutError@260")
  })

  test("is not put off by elements that a filter drops", async () => {
    const busy = Stream.tick(7).filter(() => false)
    expect(await record(busy.failAfterIdle(30))).toBe("!TimeoutError@30")
  })

  test("fails with Effect's TimeoutError, which says how long it waited", async () => {
    const [{ fail }] = (await outcomeOf(Stream.never.failAfterIdle("2 seconds"))).reasons
    expect(fail).toBeInstanceOf(Cause.TimeoutError)
    expect(fail.message).toContain("2000 ms")
  })
})

describe("timeoutOrElse", () => {
  const orElse = (stream, fallback, duration = 30) => stream.timeoutOrElse({ duration, orElse: () => fallback })

  test("goes on with the fallback, which has no time limit", async () => {
    expect(await record(orElse(play("a@10 b@100"), play("x@50 y@500 end@500")))).toBe("a@10 x@50 y@500 end@500")
  })

  test("interrupts and releases the source before the fallback starts", async () => {
    const log = []
    const stuck = Stream.fromEffect(Effect.onInterrupt(Effect.never, () => Effect.sync(() => log.push("interrupted"))))
    const both = orElse(bracketed(log, "source", stuck, 5), bracketed(log, "fallback", Stream.make("x")))
    expect(await record(both)).toBe("x@35 end@35")
    expect(log).toEqual(["open source", "interrupted", "close source", "open fallback", "close fallback"])
  })

  test("leaves a timeout from further upstream alone", async () => {
    expect(await record(orElse(Stream.never.failAfterIdle(10), Stream.make("x")))).toBe("!TimeoutError@10")
  })
})
