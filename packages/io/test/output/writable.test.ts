import { once } from "node:events"
import { createWriteStream } from "node:fs"
import { PassThrough, Readable, Writable } from "node:stream"
import { text } from "node:stream/consumers"
import { setImmediate as turn } from "node:timers/promises"
import { Bytes, Csv, IoError, Lines, Ndjson } from "@millrace/io"
import { runPromise } from "@millrace/resource"
import { Stream } from "@millrace/stream"
import * as Data from "effect/Data"
import * as Effect from "effect/Effect"
import * as EffectStream from "effect/Stream"
import { describe, expect, it } from "vitest"
import { live, scratchFolder, watched } from "../inputs.ts"

describe.each([
  ["Node", (writable) => writable],
  ["web", (writable) => Writable.toWeb(writable)],
])("a %s writable", (_, adapt) => {
  it("is ended, unless end is false", async () => {
    const through = new PassThrough()
    const [output, read] = [adapt(through), text(through)]
    await runPromise(Lines.write(Stream.make("a"), output, { end: false }))
    await runPromise(Lines.write(EffectStream.make("b"), output, { end: false }))
    expect(through.writableEnded).toBe(false)
    await runPromise(Lines.write(Stream.make("c"), output))
    expect(await read).toBe("a\nb\nc\n")
  })

  it("gets what came before a failure and no clean end, and the caller gets that failure", async () => {
    class Refused extends Data.TaggedError("Refused") {}
    const written = []
    const writable = new Writable({ write: (chunk, _, done) => done(void written.push(String(chunk))) })
    const rows = Csv.read(Readable.from(["n\n1\n2\n"])).mapEffect((row) =>
      row.n === "2" ? Effect.fail(new Refused()) : Effect.succeed(row),
    )
    await expect(runPromise(Csv.write(rows, adapt(writable)))).rejects.toBeInstanceOf(Refused)
    await turn()
    expect([written.join(""), writable.destroyed, writable.writableEnded]).toEqual(["n\n1\n", true, false])
  })

  it("may keep the chunks that it has accepted", async () => {
    const kept = []
    const keeper = new Writable({ write: (chunk, _, done) => done(void kept.push(chunk)) })
    const lines = Array.from({ length: 1000 }, (_, n) => `${n}`.repeat(300))
    await runPromise(Lines.write(Stream.from(lines), adapt(keeper)))
    expect(String(Buffer.concat(kept)) === `${lines.join("\n")}\n`).toBe(true)
  })

  it("is flushed while the source is quiet, and stops the source when it breaks", async () => {
    const through = new PassThrough()
    const source = watched(live({ a: 1 }))
    const failure = runPromise(Effect.flip(Ndjson.write(source.stream, adapt(through))))
    expect(String((await once(through, "data"))[0])).toBe('{"a":1}\n')
    through.destroy(new Error("gone"))
    expect((await failure).message).toBe("Can't write output: gone.")
    expect(source.isReleased).toBe(true)
  })
})

describe("a writable", () => {
  it.each([
    ["Node", (stuck) => new Writable({ write: stuck })],
    ["web", (stuck) => new WritableStream({ write: () => new Promise(stuck) })],
  ])("of %s that is stuck holds back the source, and can be left", async (_, make) => {
    let pulled = 0
    const stop = new AbortController()
    const lines = Stream.make("x".repeat(1023))
      .forever()
      .map((line) => (pulled++, line))
    const writing = runPromise(
      Lines.write(
        lines,
        make(() => {}),
      ),
      stop,
    )
    for (let turns = 0; turns < 20; turns++) await turn()
    expect(pulled).toBeGreaterThan(0)
    expect(pulled).toBeLessThanOrEqual(64)
    stop.abort("stop")
    await expect(writing).rejects.toBe("stop")
  })

  it.each([
    ["fails a write", () => new Writable({ write: (_, __, done) => done(new Error("no")) })],
    ["fails to end", () => new Writable({ write: (_, __, done) => done(), final: (done) => done(new Error("no")) })],
    ["is already destroyed", () => new PassThrough().destroy()],
    ["is already ended", () => new PassThrough().end()],
  ])("that %s is a typed error", async (_, make) => {
    expect(await runPromise(Effect.flip(Bytes.write(Stream.make("a"), make())))).toBeInstanceOf(IoError)
    await turn()
  })

  it("that fails before the writer starts is a typed error, and no unhandled event", async () => {
    const file = createWriteStream(`${scratchFolder()}/missing/out.txt`)
    const writing = Lines.write(Stream.make("a"), file)
    await new Promise((resolve) => file.on("close", resolve))
    expect((await runPromise(Effect.flip(writing))).code).toBe("ENOENT")
  })

  it("keeps no listener of a finished run", async () => {
    const through = new PassThrough()
    const listeners = () => through.eventNames().map((name) => [name, through.listenerCount(name)])
    const before = listeners()
    await runPromise(Lines.write(Stream.make("a"), through, { end: false }))
    expect(listeners()).toEqual(before)
  })

  it("gets few large writes from a source that awaits for each row", async () => {
    let writes = 0
    const rows = Stream.from(async function* () {
      for (let n = 0; n < 5000; n++) yield n
    })
    await runPromise(Ndjson.write(rows, new Writable({ write: (_, __, done) => done(void writes++) })))
    expect(writes).toBeLessThan(500)
  })
})
