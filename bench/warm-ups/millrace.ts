import * as Effect from "effect/Effect"
import { runPromise, Stream } from "millrace"
import { asyncNumbers, checksum } from "../sequences.ts"
import { forEachShape } from "./shapes.ts"

export const warmMillrace = (size: number): Promise<void> =>
  forEachShape(async ({ make, keep, weigh, add }) => {
    const source = Stream.range(0, size).map(make)
    const pipelines = [
      source.filter(keep),
      source.take(size >> 1).concat(source.filter(keep)),
      source.mapEffect((a) => Effect.sync(() => a)).filter(keep),
      source.flatMap((a) => Stream.make(a, a).filter(keep)),
      Stream.from(await source.toArray()).filter(keep),
    ]
    for (const pipeline of pipelines) await runPromise(pipeline.runFold(() => 0, add))
    await checksum(Stream.from(asyncNumbers(size)).map(make).filter(keep).map(weigh))
  })
