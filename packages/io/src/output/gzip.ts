import { Resource } from "@millrace/resource"
import * as Effect from "effect/Effect"
import { zlib } from "../zlib.ts"
import type { Destination } from "./destination.ts"

/** Compresses what is written to `inner`. */
export function gzipped(inner: Destination): Resource<Destination> {
  return Resource.make(
    Effect.sync(() => zlib().createGzip()),
    (gzip) => Effect.sync(() => void gzip.destroy()),
  ).map((gzip) => {
    const ready: Array<Buffer> = []
    gzip.on("data", (chunk: Buffer) => ready.push(chunk))
    const after = (start: (done: () => void) => void): ReturnType<Destination["write"]> =>
      Effect.flatMap(
        Effect.callback<void>((resume) => start(() => resume(Effect.void))),
        () => (ready.length === 0 ? Effect.void : inner.write(Buffer.concat(ready.splice(0)))),
      )
    return {
      write: (bytes) => after((done) => gzip.write(bytes, done)),
      finish: Effect.andThen(
        after((done) => gzip.once("end", done).end()),
        inner.finish,
      ),
      broken: inner.broken,
    }
  })
}
