import * as Effect from "effect/Effect"
import { Stream } from "millrace"
import { describe, expect, test } from "vitest"
import { play, record } from "./marbles.ts"

describe("mapAccumByKey", () => {
  const numbered = (stream, ttl?) =>
    stream.mapAccumByKey({ key: (name) => [name], initial: () => 1, step: (n, name) => [n + 1, [name + n]], ttl })

  test.each([
    ["keeps a state for each key", undefined, "a@0 b@0 a@9999 end@9999", "a1@0 b1@0 a2@9999 end@9999"],
    ["forgets a key after exactly its ttl", 100, "a@0 b@1 a@100 b@100 end@100", "a1@0 b1@1 a1@100 b2@100 end@100"],
    ["counts the ttl from the last use", 100, "a@0 a@90 a@180 a@270 end@270", "a1@0 a2@90 a3@180 a4@270 end@270"],
    [
      "forgets an idle key behind a busy one",
      100,
      "a@0 b@10 a@90 b@120 a@130 end@130",
      "a1@0 b1@10 a2@90 b1@120 a3@130 end@130",
    ],
  ])("%s", async (_, ttl, input, output) => expect(await record(numbered(play(input), ttl))).toBe(output))

  test("tells initial the key, and keeps a state that is undefined", async () => {
    const states = Stream.from("aab").mapAccumByKey({
      key: (letter) => letter,
      initial: (key) => `new ${key}`,
      step: (state) => [undefined, [state]],
    })
    expect(await states.toArray()).toEqual(["new a", undefined, "new b"])
  })
})

describe.each([
  ["mapAccum", (step) => step],
  ["mapAccumEffect", (step) => Effect.as(Effect.yieldNow, step)],
])("%s", (name, lift) => {
  const pairs = (stream) =>
    stream[name](
      () => "",
      (held, a) => lift(held === "" ? [a, []] : ["", [held + a]]),
      { onHalt: (held) => [`(${held})`] },
    )

  test("has a last word at the end, and before a failure", async () => {
    expect(await record(pairs(play("a@0 b@1 c@2 end@9")))).toBe("ab@1 (c)@9 end@9")
    expect(await record(pairs(play("a@0 b@1 c@2 !boom@9")))).toBe("ab@1 (c)@9 !boom@9")
  })

  test("has none for a consumer that has left", async () => {
    let halted = false
    const stream = Stream.make(1, 2)[name](
      () => 0,
      (state, n) => lift([state, [n]]),
      { onHalt: () => [(halted = true)] },
    )
    expect([await stream.take(1).toArray(), halted]).toEqual([[1], false])
  })
})
