import * as EffectStream from "effect/Stream"
import fc from "fast-check"
import { Stream } from "millrace"
import { describe, expect, test } from "vitest"
import { at } from "../support/probes.ts"
import { timeline } from "../support/simulate.ts"
import { play, record } from "./marbles.ts"

const letters = Stream.from("abcdef")

test("tick comes at once, and then an interval after each pull", async () => {
  expect(await record(Stream.tick(10).take(3))).toBe("@0 @10 @20 end@20")
  expect(await record(Stream.tick(10).take(3), 5)).toBe("@0 @15 @30 end@35")
})

describe("rateLimit", () => {
  const rate = { limit: 2, per: 100 }

  test("lets the limit through in each stretch, and does not delay the end", async () => {
    expect(await record(letters.rateLimit(rate))).toBe("a@0 b@0 c@100 d@100 e@200 f@200 end@200")
  })

  test("has no edge at which twice the limit gets through", async () => {
    const input = play("a@90 b@95 c@101 d@102 end@102")
    expect(await record(input.rateLimit(rate))).toBe("a@90 b@95 c@190 d@195 end@195")
  })

  test("saves nothing up in a silence", async () => {
    const input = play("a@1000 b@1000 c@1000 !boom@1000")
    expect(await record(input.rateLimit(rate))).toBe("a@1000 b@1000 c@1100 !boom@1100")
  })

  test("a burst goes at once, and is then paid back", async () => {
    expect(await record(letters.rateLimit({ limit: 1, per: 100, burst: 2 }))).toBe(
      "a@0 b@0 c@0 d@100 e@200 f@300 end@300",
    )
  })

  test("adds no delay for a consumer that is slower still", async () => {
    expect(await record(letters.take(3).rateLimit(rate), 60)).toBe("a@0 b@60 c@120 end@180")
  })

  test("does not drift when the rate is no whole number of milliseconds", async () => {
    const times = await timeline(Stream.range(0, 300).rateLimit({ limit: 1, per: 10 / 3 }))
    expect(times.at(-1)[0]).toBeCloseTo(1000, 1)
  })
})

describe("throttle", () => {
  const options = { cost: ([text]) => text.length, units: 2, duration: 100 }

  test("delays each element until it is paid for", async () => {
    expect(await record(Stream.make("a", "b", "c", "dddd", "e").throttle(options))).toBe(
      "a@0 b@0 c@50 dddd@250 e@300 end@300",
    )
  })

  test("saves up no more than its burst", async () => {
    const input = play("a@1000 b@1000 c@1000 d@1000 end@1000")
    expect(await record(input.throttle({ ...options, burst: 1 }))).toBe("a@1000 b@1000 c@1000 d@1050 end@1050")
  })

  test("with enforce, drops what it cannot afford and charges nothing for it", async () => {
    const input = play("a@0 b@0 c@10 dd@60 e@60 end@70")
    expect(await record(input.throttle({ ...options, strategy: "enforce" }))).toBe("a@0 b@0 e@60 end@70")
  })

  test.each(["shape", "enforce"])("with %s, has the timeline of Effect's throttle", (strategy) => {
    const events = fc.array(fc.tuple(fc.nat(12), fc.nat(3)), { maxLength: 10 })
    const same = fc.asyncProperty(events, fc.nat(2), async (input, burst) => {
      let clock = 0
      const source = at(...input.map(([pause, cost]) => [(clock += pause * 16), cost]))
      const settings = { cost: ([cost]) => cost, units: 2, duration: 128, burst, strategy }
      const theirs = EffectStream.throttle(EffectStream.rechunk(source, 1), settings)
      expect(await record(source.throttle(settings))).toBe(await record(theirs))
    })
    return fc.assert(same, { seed: 10, numRuns: 40 })
  })
})
