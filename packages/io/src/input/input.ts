import type { Stats } from "node:fs"
import { fileURLToPath } from "node:url"
import { outOfRange, wrongType } from "@millrace/base"
import { Stream } from "@millrace/stream"
import { isStream, type Plan, planOf } from "@millrace/stream/internal"
import * as Predicate from "effect/Predicate"
import type * as EffectStream from "effect/Stream"
import { IoError, withoutSecrets } from "../errors.ts"

/**
 * Where bytes come from: a path, a file URL, the bytes themselves, or any async iterable or stream of them (so Node and
 * web streams too). Chunks of text count as UTF-8. Compression is recognised by its content.
 *
 * A folder or a glob is its files in order of name, and an array is its inputs in the order given.
 */
export type Input<E = never, R = never> =
  | string
  | URL
  | Uint8Array
  | EffectStream.Stream<Uint8Array | string, E, R>
  | AsyncIterable<Uint8Array | string>
  | ReadonlyArray<Input<E, R>>

/** An input, checked. Without `chunks` or `list`, `name` is a path, which may prove to be a folder or a glob. */
export interface Source {
  readonly name: string
  readonly chunks?: Plan<unknown>
  /** The same as `chunks`, if they are in memory. */
  readonly bytes?: Uint8Array
  /** The inputs of an array. */
  readonly list?: ReadonlyArray<Source>
  /** Whether the path came from a URL, and so is no glob. */
  readonly isLiteral?: boolean
  /** Known for bytes in memory, and for a regular file from `filesOf`. Only these can be read a second time. */
  readonly size?: number | undefined
  /** Known for a path from `filesOf`. */
  readonly stats?: Stats
  /** Its name within the folder, glob or array in which `filesOf` found it. */
  readonly member?: string
}

const names = new WeakMap<object, string>()

/** Gives a stream of bytes the name by which a reader's errors will call it. */
export function named<S extends object>(name: string, stream: S): S {
  names.set(stream, name)
  return stream
}

export function sourceOf(argument: string, input: Input<unknown, unknown>): Source {
  if (typeof input === "string" || input instanceof URL) {
    return { name: pathOf(argument, input), isLiteral: input instanceof URL }
  }
  if (Array.isArray(input)) {
    if (input.length === 0) throw outOfRange(argument, "at least one input", input)
    return { name: "input", list: input.map((item, index) => sourceOf(`${argument}[${index}]`, item)) }
  }
  if (input instanceof Uint8Array) {
    return { name: "input", chunks: planOf(argument, Stream.make(input)), bytes: input, size: input.length }
  }
  if (isStream(input)) return { name: names.get(input) ?? "input", chunks: planOf(argument, input) }
  if (!(Symbol.asyncIterator in Object(input))) {
    if (Predicate.hasProperty(input, "bodyUsed")) {
      throw new TypeError(`${argument} is a Request or a Response. Give its body, or use Http.read.`)
    }
    throw wrongType(argument, "a path, a file URL, a Uint8Array, or an async iterable or stream of bytes", input)
  }
  const name = nameOf(input, "input")
  return { name, chunks: chunksOf(name, input as AsyncIterable<unknown>) }
}

export function chunksOf(file: string, iterable: AsyncIterable<unknown>): Plan<unknown> {
  const chunks = Stream.from(iterable, (cause) => new IoError({ operation: "read", file, cause }))
  return planOf(file, chunks)
}

export function pathOf(argument: string, location: string | URL): string {
  if (typeof location !== "string" && location.protocol === "file:") return fileURLToPath(location)
  // Text with a line break is far more likely to be the data than its name.
  if (typeof location !== "string" || /^$|^https?:\/\/|[\n\0]/.test(location)) {
    throw wrongType(
      argument,
      "a path or a file URL (for text use Buffer.from, and for a web address use Http.read)",
      /^\w+:\/\//.test(String(location)) ? withoutSecrets(String(location)) : location,
    )
  }
  return location
}

const STANDARD_STREAMS = ["standard input", "standard output", "standard error"]

/** What to call a Node stream. */
export function nameOf(stream: object, otherwise: string): string {
  const { path, fd } = stream as { readonly path?: unknown; readonly fd?: number }
  return typeof path === "string" ? path : (STANDARD_STREAMS[fd ?? -1] ?? otherwise)
}
