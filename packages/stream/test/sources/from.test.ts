import * as Effect from "effect/Effect"
import { runPromise, Stream } from "millrace"
import { PassThrough, Readable } from "node:stream"
import { expect, test, vi } from "vitest"
import { outcomeOf } from "../support/simulate.ts"

const giveUp = (stream) => runPromise(Effect.timeoutOption(stream.runDrain(), 5))

function* letters() {
  yield* "abc"
}

async function* slowLetters() {
  yield* "abc"
}

test.each([
  ["a generator object", () => letters()],
  ["an async generator object", () => slowLetters()],
  ["a Node readable", () => Readable.from(letters())],
  ["a web stream", () => ReadableStream.from(letters())],
])("%s is read once, and a second run says why it cannot be", async (_, make) => {
  const stream = Stream.from(make() as Iterable<string>)
  expect(await stream.toArray()).toEqual(["a", "b", "c"])
  await expect(stream.toArray()).rejects.toThrow(/only once.*give Stream.from a function/)
  expect(
    await Stream.from(make as never)
      .forever()
      .take(4)
      .toArray(),
  ).toEqual(["a", "b", "c", "a"])
})

test("an async source's rejection is the failure, as it is or as onError maps it", async () => {
  async function* failing() {
    yield 1
    throw "gone"
  }
  expect(await outcomeOf(Stream.from(failing))).toEqual({ items: [1], reasons: [{ fail: "gone" }] })
  expect((await outcomeOf(Stream.from(failing, (error) => [error]))).reasons).toEqual([{ fail: ["gone"] }])
})

test("an early exit waits for a generator's own cleanup, and reports its failure", async () => {
  async function* untidy() {
    try {
      yield 1
    } finally {
      await Promise.reject("cleanup failed")
    }
  }
  expect(await outcomeOf(Stream.from(untidy).take(1))).toEqual({ items: [1], reasons: [{ die: "cleanup failed" }] })
})

test("with a next pending, return is called but not waited for, and the signal is aborted", async () => {
  const stuck = { next: () => new Promise<never>(() => {}), return: vi.fn(() => new Promise<never>(() => {})) }
  let signal: AbortSignal | undefined
  await giveUp(Stream.from((given) => ((signal = given), { [Symbol.asyncIterator]: () => stuck })))
  expect([stuck.return.mock.calls.length, signal!.aborted]).toEqual([1, true])
})

test("a silent Node or web stream is let go of on interruption", async () => {
  const node = new PassThrough()
  const cancel = vi.fn()
  await giveUp(Stream.from(node).merge(Stream.from(new ReadableStream({ cancel }))))
  expect([node.destroyed, cancel.mock.calls.length]).toEqual([true, 1])
})

test("take(3) pulls three values from a generator and calls map three times", async () => {
  const pulled = vi.fn((n: number) => n)
  const mapped = vi.fn((n: number) => n)
  await Stream.from(function* () {
    for (let n = 0; ; n++) yield pulled(n)
  })
    .map(mapped)
    .take(3)
    .toArray()
  expect([pulled.mock.calls.length, mapped.mock.calls.length]).toEqual([3, 3])
})
