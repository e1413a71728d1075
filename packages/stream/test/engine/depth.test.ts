import * as Effect from "effect/Effect"
import { Stream } from "millrace"
import { expect, test } from "vitest"
import { bracketed } from "../support/probes.ts"
import { outcomeOf } from "../support/simulate.ts"

function chained(source, length: number) {
  for (let n = 0; n < length; n += 2) source = source.drop(0).mapEffect((a) => Effect.succeed(a + 1))
  return source
}

test("a chain far longer than the stack keeps its prefix, its failure and its release", async () => {
  const log: Array<string> = []
  const source = bracketed(log, "source", Stream.make(0, 1).concat(Stream.fail("cut")))
  expect(await outcomeOf(chained(source, 20_000))).toEqual({ items: [10_000, 10_001], reasons: [{ fail: "cut" }] })
  expect(log).toEqual(["open source", "close source"])
})

test("a chain that has been cut into pieces still pulls only what is asked for, and needs no async turn", () => {
  let pulled = 0
  const counted = Stream.range(0, Infinity).map((n) => (pulled++, n))
  expect(Effect.runSync(chained(counted, 2000).take(2).runCollect())).toEqual([1000, 1001])
  expect(pulled).toBe(2)
})
