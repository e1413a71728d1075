import { setImmediate } from "node:timers/promises"
import * as Effect from "effect/Effect"
import { Either, Stream } from "millrace"
import { expect, test } from "vitest"

const rejectEven = async (n) => {
  if (n % 2 === 0) throw new Error("even")
}

test("calls a plain or async function on each element, within its concurrency", async () => {
  const seen = []
  let [running, peak] = [0, 0]
  const slowly = async (n) => {
    peak = Math.max(peak, ++running)
    await setImmediate()
    running--
    seen.push(n)
  }
  expect(await Stream.range(1, 5).forEach(slowly, { concurrency: 2 })).toBeUndefined()
  await Stream.make(6).forEach((n) => seen.push(n))
  expect({ seen, peak }).toEqual({ seen: [1, 2, 3, 4, 5, 6], peak: 2 })
})

test("rejects with the original error, after the stream is released", async () => {
  const log = []
  const numbers = Stream.range(1, 9).ensuring(async () => log.push(await setImmediate("released")))
  await expect(numbers.forEach(rejectEven)).rejects.toThrow("even")
  expect(log).toEqual(["released"])
})

test("stops when its signal is aborted, and aborts the call in flight", async () => {
  const controller = new AbortController()
  let inFlight
  const hang = (_, { signal }) => new Promise(() => ((inFlight = signal), controller.abort("stop")))
  await expect(Stream.make(1).forEach(hang, { signal: controller.signal })).rejects.toBe("stop")
  expect(inFlight.aborted).toBe(true)
})

test("refuses a function that gives an Effect, which it would not run", async () => {
  await expect(Stream.make(1).forEach(() => Effect.void)).rejects.toThrow("runForEach")
})

test("a failure can name its element", async () => {
  const mapError = (error, n) => `${n} is ${error.message}`
  const numbers = Stream.range(1, 4)
  await expect(numbers.mapPromise(rejectEven, { mapError }).toArray()).rejects.toBe("2 is even")
  const results = await numbers.mapPromise(rejectEven, { mapError, mode: "result" }).toArray()
  expect(results.filter(Either.isLeft)).toEqual([Either.left("2 is even"), Either.left("4 is even")])
  expect(await numbers.forEach(rejectEven, { mapError, mode: "result" })).toEqual(["2 is even", "4 is even"])
})

test.each([
  [{}, 50],
  [{ mode: "result" }, 50],
  [{ unordered: false }, 8],
])("with %o, the calls that start during a slow first one are %i", async (options, expected) => {
  let started = 0
  let startedMeanwhile
  const call = async (n) => {
    started++
    if (n > 1) return
    for (let turn = 0; turn < 200; turn++) await setImmediate()
    startedMeanwhile = started
  }
  await Stream.range(1, 50).forEach(call, { concurrency: 4, ...options })
  expect(startedMeanwhile).toBe(expected)
})
