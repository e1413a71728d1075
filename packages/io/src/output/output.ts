import type { Writable } from "node:stream"
import { checkOneOf, checkOptions, wrongType } from "@millrace/base"
import type { Resource } from "@millrace/resource"
import type { Stream } from "@millrace/stream"
import * as Effect from "effect/Effect"
import * as Predicate from "effect/Predicate"
import type { IoError } from "../errors.ts"
import { nameOf, pathOf } from "../input/input.ts"
import { Utf8Encoder } from "../utf8.ts"
import type { Destination } from "./destination.ts"
import { pathDestination } from "./path.ts"
import { webWritable } from "./web-writable.ts"
import { keepErrors, nodeWritable } from "./writable.ts"

/**
 * Where bytes go: a path or file URL, or a Node or web writable. A path is written to a temporary file, which is synced
 * and renamed, so a failed run leaves the old file whole; `.gz` compresses.
 */
export type Output = string | URL | NodeJS.WritableStream | WritableStream<Uint8Array>

/** The options of every writer. */
export interface WriteOptions {
  /** `false` leaves a writable open, whatever the outcome. Standard output and error are always left open. */
  readonly end?: boolean | undefined
}

export interface Target {
  readonly name: string
  readonly isPath: boolean
  readonly destination: Resource<Destination, IoError>
}

/** `more` names the other options of the call. */
export function targetOf(
  caller: string,
  output: Output,
  options: WriteOptions,
  more: ReadonlyArray<string> = [],
): Target {
  checkOptions(`${caller}: options`, options, [...more, "end"])
  const end = checkOneOf(`${caller}: end`, options.end ?? true, [true, false])
  if (typeof output === "string" || output instanceof URL) {
    const name = pathOf(`${caller}: output`, output)
    return { name, isPath: true, destination: pathDestination(name) }
  }
  if (Predicate.hasProperty(output, "getWriter"))
    return { name: "output", isPath: false, destination: webWritable(output, "output", end) }
  if (!Predicate.hasProperty(output, "write") || !Predicate.hasProperty(output, "on")) {
    throw wrongType(`${caller}: output`, "a path, a file URL, or a Node or web writable", output)
  }
  const name = nameOf(output, "output")
  const isStandard = output === process.stdout || output === process.stderr
  if (!isStandard) keepErrors(output as Writable)
  return { name, isPath: false, destination: nodeWritable(output as Writable, name, end && !isStandard) }
}

/** The stream is released before the destination is finished, so a job may replace the file that it reads. */
export function writeChunks<E, R>(
  chunks: Stream<Uint8Array | string, E, R>,
  destination: Resource<Destination, IoError>,
): Effect.Effect<void, E | IoError, R> {
  return destination.use((to) => writeTo(to, chunks))
}

/** As `writeChunks`, to a destination that is already open. */
export function writeTo<E, R>(
  to: Destination,
  chunks: Stream<Uint8Array | string, E, R>,
): Effect.Effect<void, E | IoError, R> {
  const watched = (to.broken === undefined ? chunks : chunks.abortOn(to.broken)) as Stream<
    Uint8Array | string,
    E | IoError,
    R
  >
  const utf8 = new Utf8Encoder()
  const write = (bytes: Uint8Array): Effect.Effect<void, IoError> => (bytes.length > 0 ? to.write(bytes) : Effect.void)
  return watched
    .runForEach((chunk) => write(utf8.encode(checkChunk(chunk))))
    .pipe(
      Effect.andThen(() => write(utf8.end())),
      Effect.andThen(to.finish),
    )
}

export function checkChunk(chunk: Uint8Array | string): Uint8Array | string {
  if (chunk instanceof Uint8Array || typeof chunk === "string") return chunk
  throw wrongType("An element to write", "bytes or text (for rows, use Csv.encode or Ndjson.encode)", chunk)
}
