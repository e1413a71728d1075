import { warnIfAwaited } from "@millrace/base"
import type { Stream, StreamLike } from "@millrace/stream"
import {
  Branch,
  closeAll,
  type Cursor,
  END,
  failure,
  type Failure,
  hold,
  openFold,
  type Outcome,
  type Plan,
  planOf,
  type Polled,
  type Release,
  type Run,
  streamOf,
  WAIT,
} from "@millrace/stream/internal"
import * as Effect from "effect/Effect"
import { identity } from "effect/Function"
import { FormatError, type IoError } from "../errors.ts"
import { Chunk } from "./chunk.ts"
import { whyNotText } from "./extensions.ts"
import { type Output, targetOf, type WriteOptions, writeTo } from "./output.ts"

/** Makes the text of one run. */
export interface Encoder<in A> {
  /** An element's text, with all that must come before it. It throws `Unwritable` if there can be none. */
  encode(element: A): string
  /** A shortcut, which adds the bytes of what `encode` would give. */
  write?(element: A, chunk: Chunk): void
  /** What follows the last element. */
  end?(): string
}

/** Adds all of an element's bytes, or else throws and adds none. */
export function encodeInto<A>(chunk: Chunk, encoder: Encoder<A>, element: A): void {
  const { length } = chunk
  try {
    if (encoder.write === undefined) chunk.addText(encoder.encode(element))
    else encoder.write(element, chunk)
  } catch (thrown) {
    chunk.length = length
    throw thrown
  }
}

/** Why an element can't be written in a format. */
export class Unwritable extends Error {
  /** `row` counts from 1. */
  inRow(file: string, row: number): FormatError {
    return new FormatError({ file, detail: `row ${row} can't be written: ${this.message}.` })
  }
}

/** A pipe from elements to their bytes. */
export type Encode<A> = <E, R>(stream: StreamLike<A, E, R>) => Stream<Uint8Array, E | FormatError, R>

export function encodeWith<A>(caller: string, encoder: () => Encoder<A>): Encode<A> {
  return (stream) => {
    const plan = planOf(`${caller}: stream`, stream)
    return streamOf({ open: (run) => new Encoding(plan, encoder(), "output", run) })
  }
}

/** `encoder` is told the output's path, if it is one. */
export function writeWith<A, E, R>(
  caller: string,
  encoder: (path: string | undefined) => Encoder<A>,
  stream: StreamLike<A, E, R>,
  output: Output,
  options: WriteOptions,
  more: ReadonlyArray<string> = [],
): Effect.Effect<void, E | FormatError | IoError, R> {
  const { name, isPath, destination } = targetOf(caller, output, options, more)
  const refusal = isPath ? whyNotText(name) : undefined
  if (refusal !== undefined) throw new RangeError(`${caller}: output is ${name}, but ${refusal}`)
  const plan = planOf(`${caller}: stream`, stream)
  const chunks = (lends?: boolean): Stream<Uint8Array, E | FormatError, R> =>
    streamOf({ open: (run) => new Encoding(plan, encoder(isPath ? name : undefined), name, run, lends) })
  return warnIfAwaited(destination.use((to) => writeTo(to, chunks(to.borrows))))
}

/** UTF-8 has no bytes for half a character, and `Buffer.from` would put U+FFFD in its place. */
export function checkWellFormed(text: string): string {
  if (/\p{Surrogate}/u.test(text)) throw new Unwritable("its text holds half of a surrogate pair")
  return text
}

const CHUNK_LENGTH = 64 * 1024
/** One that is lent takes no new memory, so it can be larger, which saves turns through the consumer. */
const LENT_LENGTH = 256 * 1024

/** Gathers text into chunks. One goes out when it is full, or when the source has had nothing for a turn of the event loop. */
class Encoding<A> implements Cursor<Uint8Array> {
  /** Writes elements until the chunk is full, in one loop with the pure steps upstream. */
  private readonly upstream: Branch<never>
  private readonly chunk = new Chunk()
  private readonly full: number
  private count = 0
  private ending: typeof END | Failure | undefined = undefined
  private turn: NodeJS.Immediate | undefined = undefined
  private isDue = false

  /** If it `lends`, a chunk is valid only until the next poll. */
  constructor(
    plan: Plan<A>,
    private readonly encoder: Encoder<A>,
    private readonly file: string,
    private readonly run: Run,
    private readonly lends = false,
  ) {
    const { chunk } = this
    const full = (this.full = lends ? LENT_LENGTH : CHUNK_LENGTH)
    const step = (_: boolean, a: A): boolean => {
      encodeInto(chunk, encoder, a)
      this.count++
      return chunk.length >= full
    }
    const fold = { step, done: identity, unshared: true }
    this.upstream = new Branch({ open: (own) => openFold<A, boolean>(plan, own, fold, false) }, run)
  }

  poll(): Polled<Uint8Array> {
    const { chunk } = this
    try {
      if (this.ending === undefined && !this.isDue) {
        if (this.upstream.poll() === WAIT) return this.waitOneTurn()
        if (chunk.length >= this.full) return this.flush()
        chunk.addText(this.encoder.end?.() ?? "")
        this.ending = END
      }
    } catch (thrown) {
      this.ending = thrown instanceof Unwritable ? failure(thrown.inRow(this.file, this.count + 1)) : hold(thrown)
    }
    if (chunk.length > 0) return this.flush()
    if (this.ending === END) return END
    throw this.ending
  }

  close(outcome: Outcome): Release {
    const turn = this.turn && { close: () => Effect.sync(() => this.cancelTurn()) }
    return closeAll(turn === undefined ? [this.upstream] : [this.upstream, turn], outcome)
  }

  private waitOneTurn(): typeof WAIT {
    if (this.chunk.length > 0) {
      this.turn ??= setImmediate(() => {
        this.isDue = true
        this.run.wake()
      })
    }
    return this.run.park()
  }

  private cancelTurn(): void {
    clearImmediate(this.turn)
    this.turn = undefined
  }

  private flush(): Uint8Array {
    this.isDue = false
    this.cancelTurn()
    return this.lends ? this.chunk.lend() : this.chunk.take()
  }
}
