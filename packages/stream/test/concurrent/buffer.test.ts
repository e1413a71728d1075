import * as Effect from "effect/Effect"
import { Stream } from "millrace"
import { expect, test } from "vitest"
import { play, record } from "../operators/marbles.ts"

test("lets the producer and the consumer work at the same time", async () => {
  const slow = Stream.from("abc").tap(() => Effect.sleep(10))
  expect(await record(slow, 10)).toBe("a@10 b@30 c@50 end@60")
  expect(await record(slow.buffer({ capacity: 1 }), 10)).toBe("a@10 b@20 c@30 end@40")
})

test("keeps a release that failed ahead of a consumer that then leaves", async () => {
  const ahead = Stream.make("a").ensuring(Effect.die("leak")).concat(Stream.never).buffer({ capacity: 4 })
  expect(await record(ahead.take(1), 10)).toBe("a@0 defect:leak@10")
})

test.each([
  ["suspend", "a@0 b@100 c@200 d@300 e@400 !boom@500"],
  ["dropping", "a@0 b@100 c@200 !boom@300"],
  ["sliding", "a@0 d@100 e@200 !boom@300"],
])("with %s, a slow consumer gets what is kept and then the failure", async (strategy, output) => {
  expect(await record(play("a@0 b@1 c@2 d@3 e@4 !boom@5").buffer({ capacity: 2, strategy }), 100)).toBe(output)
})

test.each([
  ["dropping", "abcde"],
  ["sliding", "abcde"],
])("with %s, a consumer that keeps up with a source that waits loses nothing", async (strategy, output) => {
  const letters = Stream.from("abcde").tap(() => Effect.yieldNow)
  expect((await letters.buffer({ capacity: 1, strategy }).toArray()).join("")).toBe(output)
})
