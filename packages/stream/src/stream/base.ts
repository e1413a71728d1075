import type { NonEmptyReadonlyArray } from "effect/Array"
import type { Channel } from "effect/Channel"
import { identity } from "effect/Function"
import * as Pipeable from "effect/Pipeable"
import type * as EffectStream from "effect/Stream"
import { toChannel } from "../drivers/channel.ts"
import { StreamIterator } from "../drivers/iterator.ts"
import { PLAN, type Plan } from "../engine/plan.ts"
import { StreamTypeId } from "../sources/effect-stream.ts"
import type { Stream } from "./stream.ts"

// `Stream` has too many methods for one file, so each family is a class that extends the one before it. This is the
// first of the chain. The methods hold documentation and types; the work is in `operators/` and `concurrent/`.

/** What is accepted wherever a stream is taken: one of ours, or one of Effect's. */
export type StreamLike<A, E = never, R = never> = EffectStream.Stream<A, E, R>

export type AnyStreamLike = StreamLike<unknown, unknown, unknown>
export type ElementOf<S> = S extends StreamLike<infer A, unknown, unknown> ? A : never
export type ErrorOf<S> = S extends StreamLike<unknown, infer E, unknown> ? E : never
export type ServicesOf<S> = S extends StreamLike<unknown, unknown, infer R> ? R : never

const variance = { _A: identity, _E: identity, _R: identity }

export abstract class StreamBase<out A, out E, out R> extends Pipeable.Class implements AsyncIterable<A> {
  declare protected readonly [PLAN]: Plan<A>

  /** What makes this one of Effect's streams too. */
  get [StreamTypeId](): EffectStream.VarianceStruct<A, E, R> {
    return variance
  }

  /** The stream as Effect's own operators see it. A pull gives the elements that are ready, up to 256. */
  get channel(): Channel<NonEmptyReadonlyArray<A>, E, void, unknown, unknown, unknown, R> {
    return toChannel(this[PLAN]) as never
  }

  /**
   * Runs the stream for `for await`, which throws the original error if it fails. Leaving the loop cancels any wait and
   * releases everything first.
   */
  [Symbol.asyncIterator](): AsyncIterableIterator<A, undefined> {
    return new StreamIterator(this[PLAN])
  }

  /** Makes a stream of a plan. Its error and service types are those that the calling method declares. */
  protected abstract derive<B, E2, R2>(plan: Plan<B>): Stream<B, E2, R2>
}
