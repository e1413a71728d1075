import * as EffectStream from "effect/Stream"
import { expect, test } from "vitest"
import { play, record } from "../operators/marbles.ts"

test.each([
  ["pairs the latest of each, once both have one", "a@0 b@20 end@50", "1@10 2@30 end@40", "a1@10 b1@20 b2@30 end@50"],
  ["keeps the last element of a side that has ended", "a@0 end@1", "1@10 2@20 end@30", "a1@10 a2@20 end@30"],
  ["loses no element of a side that starts early", "a@0 b@1 c@2 end@3", "1@10 end@20", "a1@10 b1@10 c1@10 end@20"],
  ["fails as soon as either side does", "a@0 b@50", "1@10 !boom@20", "a1@10 !boom@20"],
  ["fails before there is a pair", "a@50", "!boom@20", "!boom@20"],
])("%s, as Effect's does", async (_, left, right, output) => {
  expect(await record(play(left).zipLatest(play(right)))).toBe(output)
  expect(await record(EffectStream.zipLatest(play(left), play(right)))).toBe(output)
})

test("ends when a side ends with no element, since no pair can come", async () => {
  expect(await record(play("a@0").zipLatest(play("end@20")))).toBe("end@20")
})

test("a busy side does not hide the other from a slow consumer", async () => {
  const pairs = play("a@0 end@0").forever().zipLatest(play("1@0 2@15"))
  expect(await record(pairs.take(5), 10)).toMatch(/a2@/)
})
