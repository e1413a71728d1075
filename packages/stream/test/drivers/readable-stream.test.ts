import * as Data from "effect/Data"
import { Stream } from "millrace"
import { Readable, Writable } from "node:stream"
import { pipeline } from "node:stream/promises"
import { expect, test } from "vitest"
import { bracketed } from "../support/probes.ts"

test("a web stream pulls only when it is read, and releases when it is cancelled", async () => {
  const log: Array<string> = []
  const reader = bracketed(
    log,
    "a",
    Stream.range(1, 9).map((n) => (log.push(`pull ${n}`), n)),
  )
    .toReadableStream()
    .getReader()
  await new Promise(setImmediate)
  expect(log).toEqual([])
  expect((await reader.read()).value).toBe(1)
  await reader.cancel()
  expect(log).toEqual(["open a", "pull 1", "close a"])
})

test("a web stream gives the prefix, and then the original error", async () => {
  const reader = Stream.make(1).concat(Stream.fail("no")).toReadableStream().getReader()
  expect((await reader.read()).value).toBe(1)
  await expect(reader.read()).rejects.toBe("no")
})

test("a tagged error between a Node readable and a Node writable reaches the caller as it is", async () => {
  class BadChunk extends Data.TaggedError("BadChunk") {}
  const error = new BadChunk()
  const source = Readable.from(["a", "b"])
  const stage = Stream.from(source).flatMap((chunk) => (chunk === "b" ? Stream.fail(error) : Stream.make(chunk)))
  await expect(pipeline(stage, new Writable({ write: (_, __, next) => next() }))).rejects.toBe(error)
  expect(source.destroyed).toBe(true)
})
