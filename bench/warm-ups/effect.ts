import * as Effect from "effect/Effect"
import * as Stream from "effect/Stream"
import { asyncNumbers, checksum } from "../sequences.ts"
import { forEachShape } from "./shapes.ts"

export const warmEffect = (size: number): Promise<void> =>
  forEachShape(async ({ make, keep, weigh, add }) => {
    const source = Stream.map(Stream.range(0, size), make)
    const pipelines = [
      Stream.filter(source, keep),
      Stream.concat(Stream.take(source, size >> 1), Stream.filter(source, keep)),
      Stream.mapEffect(source, (a) => Effect.sync(() => a)).pipe(Stream.filter(keep)),
      Stream.flatMap(source, (a) => Stream.filter(Stream.make(a, a), keep)),
      Stream.filter(Stream.fromArray(await Effect.runPromise(Stream.runCollect(source))), keep),
    ]
    for (const pipeline of pipelines) await Effect.runPromise(Stream.runFold(pipeline, () => 0, add))
    const generated = Stream.fromAsyncIterable(asyncNumbers(size), String)
    await checksum(generated.pipe(Stream.map(make), Stream.filter(keep), Stream.map(weigh), Stream.toAsyncIterable))
  })
