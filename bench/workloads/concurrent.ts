import { Readable } from "node:stream"
import * as Effect from "effect/Effect"
import * as EffectStream from "effect/Stream"
import { Stream } from "millrace"
import { pMapIterable } from "p-map"
import { time } from "../harness/measures.ts"
import { type Contestant, type Target, workload } from "../harness/workload.ts"
import { checksum, numbers } from "../sequences.ts"
import { warmEffect } from "../warm-ups/effect.ts"
import { warmMillrace } from "../warm-ups/millrace.ts"
import { forEachShape } from "../warm-ups/shapes.ts"

type ConcurrentMap = (size: number, task: (n: number) => Promise<number>) => AsyncIterable<number>

const options = { concurrency: 16 }

const contestant = (map: ConcurrentMap, target?: Target, warmLibrary?: typeof warmEffect): Contestant<number> => ({
  target,
  async warmUp(size) {
    await warmLibrary?.(size)
    await forEachShape(({ make, weigh }) => checksum(map(size, (n) => Promise.resolve(make(n)).then(weigh))))
  },
  run: (size) => checksum(map(size, async (n) => n * 2)),
})

const withMillrace: ConcurrentMap = (size, task) => Stream.range(0, size - 1).mapPromise(task, options)

const withEffect: ConcurrentMap = (size, task) =>
  EffectStream.range(0, size - 1).pipe(
    EffectStream.mapEffect((n) => Effect.promise(() => task(n)), options),
    EffectStream.toAsyncIterable,
  )

export default workload({
  about: "an ordered map to promises, 16 at once, read by for await",
  size: 200_000,
  measure: time,
  input: (size) => size,
  contestants: {
    Millrace: contestant(withMillrace, undefined, warmMillrace),
    Effect: contestant(withEffect, { lead: 5 }, warmEffect),
    "p-map": contestant((size, task) => pMapIterable(numbers(size), task, options), { lead: 1.2 }),
    "Readable.map": contestant((size, task) => Readable.from(numbers(size)).map(task, options)),
  },
})
