import * as Effect from "effect/Effect"
import { Stream } from "millrace"
import { expect, test } from "vitest"
import { bracketed } from "../support/probes.ts"
import { simulate } from "../support/simulate.ts"
import { play, recording } from "./marbles.ts"

test("reads just the head, and holds the source until the scope closes", async () => {
  const log = []
  const source = bracketed(
    log,
    "a",
    Stream.range(1, 9).map((n) => (log.push(n), n)),
  )
  await simulate(Effect.map(source.splitAt(2), ([head]) => log.push(`head ${head}`)))
  expect(log).toEqual(["open a", 1, 2, "head 1,2", "close a"])
})

test.each([
  [0, "a@5 end@9", "", "a@5 end@9"],
  [1, "a@0 b@5 !boom@9", "a", "b@5 !boom@9"],
  [3, "a@0 end@9", "a", "end@9"],
])("at %d of %s, the head is %j and the rest %s", async (n, input, head, rest) => {
  const both = Effect.flatMap(play(input).splitAt(n), ([first, others]) =>
    Effect.all([Effect.succeed(first.join("")), recording(others)]),
  )
  expect(await simulate(both)).toEqual([head, rest])
})

test("a failure within the head is the Effect's", async () => {
  expect(await simulate(Effect.flip(play("a@0 !boom@5").splitAt(2)))).toBe("boom")
})

test("the rest says so when it is run twice, or after its scope", async () => {
  const split = Stream.range(1, 9).splitAt(1)
  await expect(simulate(Effect.flatMap(split, ([, rest]) => rest.concat(rest).runDrain()))).rejects.toThrow(/once/)
  await expect((await simulate(split))[1].toArray()).rejects.toThrow(/after its scope closed/)
})
