import { Stream } from "millrace"
import { expect, test } from "vitest"
import * as Clock from "effect/Clock"
import * as Effect from "effect/Effect"
import { outcomeOf } from "../support/simulate.ts"

/** When each attempt of a stream that always fails with its number began. */
async function attemptsUnder(policy) {
  const times: Array<number> = []
  const attempt = Effect.flatMap(Clock.currentTimeMillis, (now) => Effect.fail(times.push(now)))
  const { reasons } = await outcomeOf(Stream.fromEffect(attempt).retry(policy))
  expect(reasons).toEqual([{ fail: times.length }])
  return times
}

test.each([
  ["a count", 2, [0, 0, 0]],
  ["pauses that grow to a limit", { times: 4, delay: 10, factor: 3, maxDelay: 50 }, [0, 10, 40, 90, 140]],
  ["a pause that the error tells", { times: 3, delay: (error) => error * 100 }, [0, 100, 300, 600]],
  ["errors that are not worth it", { times: Infinity, delay: 5, while: (error) => error < 3 }, [0, 5, 10]],
])("retry follows %s", async (_, policy, expected) => {
  expect(await attemptsUnder(policy)).toEqual(expected)
})
