import * as Context from "effect/Context"
import * as Effect from "effect/Effect"
import * as ES from "effect/Stream"
import { Either, Stream } from "millrace"
import { describe, expect, test } from "vitest"
import { outcomeOf } from "../support/simulate.ts"

const leak = Effect.die("leak")
const sources = {
  concat: Stream.make("a").ensuring(leak).concat(Stream.never),
  take: Stream.make("a", "b").ensuring(leak).take(1),
  merge: Stream.make("a").ensuring(leak).merge(Stream.never),
}
const inScope = (scoped, use) => Stream.unwrap(Effect.map(scoped, use))
const readersAhead = {
  grouped: (s) => s.grouped(5).flattenIterable(),
  buffer: (s) => s.buffer({ capacity: 4 }),
  mapPromise: (s) => s.mapPromise(async (a) => a, { concurrency: 2 }),
  groupedWithin: (s) => s.groupedWithin(5, "1 hour").flattenIterable(),
  partition: (s) => inScope(s.partition(Either.right), ([all]) => all),
  share: (s) => inScope(s.share({ capacity: 4 }), (all) => all),
  splitAt: (s) => inScope(s.buffer({ capacity: 4 }).splitAt(0), ([, rest]) => rest),
  "Effect's map": (s) => Stream.from(ES.map(s.buffer({ capacity: 4 }), (a) => a)),
}

describe.each(Object.keys(sources))("a release that fails inside %s", (source) => {
  describe.each(Object.keys(readersAhead))("behind %s", (reader) => {
    const stream = readersAhead[reader](sources[source]).tap(() => Effect.sleep(10))

    test("is raised once when the consumer reads on", async () => {
      expect(await outcomeOf(stream)).toEqual({ items: ["a"], reasons: [{ die: "leak" }] })
    })

    test("is raised once when the consumer leaves first", async () => {
      expect(await outcomeOf(stream.take(1))).toEqual({ items: ["a"], reasons: [{ die: "leak" }] })
    })

    test("is not raised again after it has been caught", async () => {
      const caught = stream.withSpan("annotates causes").catchCause(() => Stream.make("caught"))
      expect(await outcomeOf(caught)).toEqual({ items: ["a", "caught"], reasons: [] })
    })
  })
})

test("a failed release that a reader in another run has caught is not raised again by the scope", async () => {
  const caught = (stream) => stream.catchCause(() => Stream.empty)
  for (const stream of [
    inScope(sources.concat.partition(Either.right), ([all]) => caught(all)),
    inScope(sources.concat.broadcast({ capacity: 4 }), caught),
    inScope(sources.concat.splitAt(0), ([, rest]) => caught(rest)),
  ]) {
    expect(await outcomeOf(stream)).toEqual({ items: ["a"], reasons: [] })
  }
})

test.each([
  ["groupedWithin", (s) => s.groupedWithin(10, 5)],
  ["debounce, through provide", (s) => s.provide(Context.empty()).debounce(5)],
])("a release that fails in the background of %s, with no poll after it, is raised", async (_, operator) => {
  const source = Stream.make("a").ensuring(Effect.delay(leak, 20)).concat(Stream.never)
  const stream = operator(source).tap(() => Effect.sleep(80))
  expect((await outcomeOf(stream.take(1))).reasons).toEqual([{ die: "leak" }])
})
