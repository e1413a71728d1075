import * as Context from "effect/Context"
import * as Effect from "effect/Effect"
import * as Queue from "effect/Queue"
import { Resource, Stream } from "millrace"
import { execFileSync } from "node:child_process"
import { expect, test, vi } from "vitest"
import { bracketed, logged } from "../support/probes.ts"

const done = { done: true, value: undefined }

test("return cancels a long wait, cleans up first, and ends the pending next", async () => {
  const log: Array<string> = []
  const minute = Effect.onInterrupt(Effect.sleep("1 minute"), () => Effect.sync(() => log.push("cancelled")))
  const iterator = bracketed(log, "a", Stream.fromEffect(minute), 5)[Symbol.asyncIterator]()
  const pending = iterator.next()
  expect(await iterator.return!()).toEqual(done)
  expect(log).toEqual(["open a", "cancelled", "close a"])
  expect([await pending, await iterator.next(), await iterator.return!()]).toEqual([done, done, done])
})

test("calls of next that overlap are answered in order, and a failure rejects just one", async () => {
  const iterator = Stream.make(1, 2)
    .tap(() => Effect.yieldNow)
    .concat(Stream.fail("no"))
    [Symbol.asyncIterator]()
  const settled = await Promise.allSettled([iterator.next(), iterator.next(), iterator.next(), iterator.next()])
  expect(settled.map((each) => (each.status === "rejected" ? each.reason : each.value.value))).toEqual([
    1,
    2,
    "no",
    undefined,
  ])
})

test("break on a queue-fed stream, 500 times, leaves no reader, and the process exits", () => {
  const script = `
    import * as Effect from "effect/Effect"
    import * as Queue from "effect/Queue"
    import { Stream } from "millrace"
    const queue = Effect.runSync(Queue.unbounded())
    for (let i = 0; i < 500; i++) {
      setImmediate(() => Queue.offerUnsafe(queue, i))
      for await (const _ of Stream.fromQueue(queue).buffer({ capacity: 1 }).failAfterIdle("1 hour")) break
    }
    Queue.offerUnsafe(queue, "unread")
    setTimeout(() => process.stdout.write(String(Queue.sizeUnsafe(queue))), 5)`
  expect(
    execFileSync(process.execPath, ["--import", "tsx", "--input-type=module", "-e", script], { encoding: "utf8" }),
  ).toBe("1")
})

test("a fiber that one effect forks lives on through the later ones", async () => {
  const fed = Effect.gen(function* () {
    const queue = yield* Queue.bounded<number>(1)
    yield* Effect.forkChild(Effect.forEach([1, 2, 3], (n) => Queue.offer(queue, n)))
    return Stream.fromQueue(queue).take(3)
  })
  const seen: Array<number> = []
  for await (const n of Stream.unwrap(fed)) seen.push(n)
  expect(seen).toEqual([1, 2, 3])
})

test("a missing service is named", async () => {
  class Mailer extends Context.Service<Mailer, string>()("Mailer") {}
  await expect(Stream.fromEffect(Mailer)[Symbol.asyncIterator]().next()).rejects.toThrow(/Mailer/)
})

test("when use and release both fail, the first error is thrown and the second is reported", async () => {
  const reported = vi.spyOn(console, "error").mockImplementation(() => {})
  const leaky = Stream.fromResource(Resource.make(Effect.void, () => Effect.fail("leak")))
  await expect(
    leaky
      .flatMap(() => Stream.fail("use"))
      [Symbol.asyncIterator]()
      .next(),
  ).rejects.toBe("use")
  expect(reported.mock.calls).toEqual([[expect.any(String), "leak"]])
  reported.mockRestore()
})

test("a callback may end the run that is calling it", async () => {
  const log: Array<string> = []
  const controller = new AbortController()
  function* numbers() {
    try {
      for (let n = 1; ; n++) yield n === 20 ? controller.abort("enough") : n
    } finally {
      log.push("returned")
    }
  }
  const stream = Stream.from(numbers).mapEffect(() => logged([], "task").use(() => Effect.sleep(1)), { concurrency: 4 })
  await expect(stream.toArray({ signal: controller.signal })).rejects.toBe("enough")
  expect(log).toEqual(["returned"])
})

test("toArray rejects with the original error, and does not start if its signal is already aborted", async () => {
  const error = new Error("no")
  await expect(Stream.fail(error).toArray()).rejects.toBe(error)
  const make = vi.fn(() => Stream.make(1))
  await expect(Stream.suspend(make).toArray({ signal: AbortSignal.abort("early") })).rejects.toBe("early")
  expect(make).not.toHaveBeenCalled()
})

test("a long synchronous run works under runSync", () => {
  expect(Effect.runSync(Stream.range(1, 3e6).runCount())).toBe(3e6)
})
