import type { Stream } from "@millrace/stream"
import { planOf, streamOf, WAIT } from "@millrace/stream/internal"
import { FormatError, IoError } from "../errors.ts"
import { CursorBlocks } from "../input/blocks.ts"
import { type Compression, Decompressed, GZIP } from "../input/compressed/decompressed.ts"
import { Peekable } from "../input/peekable.ts"
import { scripted } from "../input/script.ts"
import { zlib } from "../zlib.ts"

/** A value of `Content-Encoding`, as the format of a body that begins with this byte. */
export type Coding = (firstByte: number) => Compression

const ZLIB_METHOD = 8

function codingNamed(name: string): Coding | undefined {
  const { createBrotliDecompress, createInflate, createInflateRaw } = zlib()
  const createZstd = Reflect.get(zlib(), "createZstdDecompress") as Compression["create"] | undefined
  switch (name) {
    case "gzip":
    case "x-gzip":
      return () => GZIP
    case "br":
      return () => ({ name: "Brotli", create: createBrotliDecompress })
    case "deflate":
      // Some servers leave out the zlib wrapper.
      return (byte) => ({ name, create: byte % 16 === ZLIB_METHOD ? createInflate : createInflateRaw })
    case "zstd":
      return createZstd && (() => ({ name: "Zstandard", create: createZstd }))
    default:
      return undefined
  }
}

/** As in `fetch`, which refuses an answer with more. */
const MOST_CODINGS = 5

/** The codings of a `Content-Encoding`, in the order to undo them. There are none unless all can be undone here. */
export function codingsOf(header: string): Array<Coding> {
  const codings = header.split(",").map((name) => codingNamed(name.trim().toLowerCase()))
  return codings.length <= MOST_CODINGS && codings.every((coding) => coding !== undefined) ? codings.toReversed() : []
}

/** Unlike `fetch`, it fails if the compressed data stops before its end. */
export function decoded(body: Stream<Uint8Array, IoError>, coding: Coding, file: string): Stream<Uint8Array, IoError> {
  const plan = planOf(file, body)
  const chunks: Stream<Uint8Array, IoError | FormatError> = streamOf({
    open(run) {
      const sent = new Peekable(new CursorBlocks(plan.open(run)))
      let plain: Decompressed | undefined
      function* blocks(): Generator<Uint8Array | typeof WAIT, void, void> {
        const firstByte = yield* sent.byteAt(0)
        if (firstByte < 0) return
        plain = new Decompressed(sent, coding(firstByte), file, run)
        for (let block; (block = yield* plain.next()) !== undefined;) {
          yield block
          if (run.mustYield()) yield WAIT
        }
      }
      return scripted(blocks(), (outcome) => (plain ?? sent).close(outcome))
    },
  })
  return chunks.mapError((error) =>
    error instanceof FormatError ? new IoError({ operation: "read", file, cause: new Error(error.detail) }) : error,
  )
}
