import { resolve } from "node:path"
import { checkSyncFunction, warnIfAwaited, wrongType } from "@millrace/base"
import type { Stream, StreamLike } from "@millrace/stream"
import { planOf, streamOf } from "@millrace/stream/internal"
import * as Effect from "effect/Effect"
import { FormatError, type IoError } from "../errors.ts"
import { pathOf as checkPath } from "../input/input.ts"
import { zlib } from "../zlib.ts"
import { attempt } from "./destination.ts"
import { type Encoder, Unwritable } from "./encoding.ts"
import { isGzip, whyNotText } from "./extensions.ts"
import { MOST_OPEN, Staging } from "./staging.ts"

/** How much text is held for one file, and for all of them, before it goes to disk. */
const MOST_FOR_ONE = 256 * 1024
const MOST_FOR_ALL = 4 * 1024 * 1024

export function writeByWith<A, E, R>(
  caller: string,
  encoderFor: (path: string) => Encoder<A>,
  stream: StreamLike<A, E, R>,
  pathOf: (row: A) => string | URL,
): Effect.Effect<void, E | FormatError | IoError, R> {
  const rows: Stream<A, E, R> = streamOf(planOf(`${caller}: stream`, stream))
  checkSyncFunction(`${caller}: pathOf`, pathOf)
  const checked = (path: string | URL): string => {
    if (typeof path === "string") return path
    if (path instanceof URL) return checkPath(`${caller}: the result of pathOf`, path)
    throw wrongType(`${caller}: the result of pathOf`, "a path or a file URL", path)
  }
  return warnIfAwaited(
    Staging.resource.use((staging) => {
      const parts = new Parts(staging, encoderFor)
      return Effect.andThen(
        rows.runForEach((row) => parts.add(checked(pathOf(row)), row)),
        () => parts.finish(),
      )
    }),
  )
}

const gzipText = (text: string): Promise<Buffer> => process.getBuiltinModule("node:util").promisify(zlib().gzip)(text)

/** One file, and the text that it has not been given yet. */
interface Part<A> {
  readonly path: string
  readonly encoder: Encoder<A>
  text: string
}

/** Deals the rows of one run out to their files. */
class Parts<A> {
  private readonly byGivenPath = new Map<string, Part<A>>()
  /** `a.csv` and `./a.csv` are one file. */
  private readonly byFullPath = new Map<string, Part<A>>()
  private readonly unwritten = new Set<Part<A>>()
  private held = 0
  private rows = 0

  constructor(
    private readonly staging: Staging,
    private readonly encoderFor: (path: string) => Encoder<A>,
  ) {}

  add(path: string, row: A): Effect.Effect<void, FormatError | IoError> {
    this.rows++
    const part = this.byGivenPath.get(path) ?? this.begin(path)
    if (part instanceof FormatError) return Effect.fail(part)
    try {
      const text = part.encoder.encode(row)
      if (part.text === "") this.unwritten.add(part)
      part.text += text
      this.held += text.length
    } catch (thrown) {
      if (!(thrown instanceof Unwritable)) throw thrown
      return Effect.fail(thrown.inRow(path, this.rows))
    }
    if (this.held >= MOST_FOR_ALL) return this.write([...this.unwritten], false)
    return part.text.length >= MOST_FOR_ONE ? this.write([part], false) : Effect.void
  }

  finish(): Effect.Effect<void, IoError> {
    const parts = [...this.byFullPath.values()]
    for (const part of parts) part.text += part.encoder.end?.() ?? ""
    return Effect.andThen(this.write(parts, true), () => this.staging.commit())
  }

  private begin(path: string): Part<A> | FormatError {
    const detail = whyNotText(path)
    if (detail !== undefined) return new FormatError({ file: path, detail })
    const fullPath = resolve(path)
    const part = this.byFullPath.get(fullPath) ?? { path, encoder: this.encoderFor(path), text: "" }
    this.byFullPath.set(fullPath, part)
    this.byGivenPath.set(path, part)
    return part
  }

  private write(parts: ReadonlyArray<Part<A>>, isLast: boolean): Effect.Effect<void, IoError> {
    const write = (part: Part<A>): Effect.Effect<void, IoError> => {
      const { path, text } = part
      part.text = ""
      this.held -= text.length
      this.unwritten.delete(part)
      // A gzip file may be a series of members, so no compressor has to be kept for each file.
      const bytes =
        isGzip(path) && text !== "" ? attempt(path, () => gzipText(text)) : Effect.succeed(Buffer.from(text))
      return Effect.flatMap(bytes, (ready: Uint8Array) => this.staging.append(path, ready, isLast))
    }
    return Effect.forEach(parts, write, { concurrency: MOST_OPEN, discard: true })
  }
}
