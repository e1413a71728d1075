import { type HandlerError, type HandlerServices, warnIfAwaited } from "@millrace/base"
import type { FiberPool } from "@millrace/pool"
import * as Effect from "effect/Effect"
import { identity } from "effect/Function"
import type { Result } from "effect/Result"
import type { Scope } from "effect/Scope"
import { broadcast, type BroadcastOptions } from "../concurrent/broadcast.ts"
import { buffer } from "../concurrent/buffer.ts"
import { fanOut, type FanOutOptions } from "../concurrent/fan-out.ts"
import { groupByKey, type GroupByKeyOptions } from "../concurrent/group-by-key.ts"
import type { BufferOptions } from "../concurrent/mailbox.ts"
import { type ConcurrencyOptions, filterEffect, mapEffectWith, type Rejection, tap } from "../concurrent/map-effect.ts"
import { mapPromise, type MapPromiseOptions } from "../concurrent/map-promise.ts"
import { flatMap, type HaltStrategy, merge, type MergeOptions, switchMap } from "../concurrent/merge.ts"
import { partition, type PartitionOptions } from "../concurrent/partition.ts"
import type { PromiseContext } from "../concurrent/promise-launcher.ts"
import { share, type ShareOptions } from "../concurrent/share.ts"
import * as watch from "../concurrent/watch.ts"
import { zipLatestWith } from "../concurrent/zip-latest.ts"
import { PLAN } from "../engine/plan.ts"
import { map } from "../operators/transform.ts"
import { planOf } from "../sources/effect-stream.ts"
import type { ElementIn, Elements, ErrorIn, ServicesOf, StreamLike } from "./base.ts"
import { Recovering } from "./recovering.ts"
import { typed } from "./running.ts"
import type { Stream } from "./stream.ts"

type Consumer<A> = (stream: Stream<A>) => Effect.Effect<unknown, unknown, unknown>
type Consumers<A> = ReadonlyArray<Consumer<A>> | Readonly<Record<string, Consumer<A>>>
type EffectOf<F> = F extends (stream: never) => infer Made ? Made : never
type EachEffectOf<C> = EffectOf<C extends ReadonlyArray<infer F> ? F : C[keyof C]>

export abstract class Concurrent<out A, out E, out R> extends Recovering<A, E, R> {
  /**
   * Runs an Effect for each element: one at a time and on demand, unless `concurrency` allows more. Results keep the
   * input's order unless `unordered`. At most `concurrency + bufferSize` elements are started and not yet emitted. A
   * failure keeps its place in the order: the earlier results are emitted first, and the later tasks are interrupted.
   *
   * @example
   * const slowSquare = (n: number) => Effect.delay(Effect.succeed(n * n), 30 - n * 10)
   * await Stream.range(1, 3).mapEffect(slowSquare, { concurrency: 3 }).toArray() // => [1, 4, 9]
   */
  mapEffect<B, E2, R2, Pool extends FiberPool | undefined = undefined>(
    f: (a: A, index: number) => Effect.Effect<B, E2, R2>,
    options?: ConcurrencyOptions<A, Pool>,
  ): Stream<B, E | E2 | Rejection<NoInfer<Pool>>, R | R2> {
    return this.derive(mapEffectWith("mapEffect", this[PLAN], f, options))
  }

  /**
   * As `mapEffect`, but it emits the original element. `f` may also be a plain or async function. If that throws, the
   * error is a defect.
   *
   * @example
   * await Stream.make(1, 2).tap((n) => console.log(n)).toArray() // => [1, 2]
   */
  tap<X, E2, R2, Pool extends FiberPool | undefined = undefined>(
    f: (a: A) => Effect.Effect<X, E2, R2>,
    options?: ConcurrencyOptions<A, Pool>,
  ): Stream<A, E | E2 | Rejection<NoInfer<Pool>>, R | R2>
  tap<H, Pool extends FiberPool | undefined = undefined>(
    f: (a: A) => H,
    options?: ConcurrencyOptions<A, Pool>,
  ): Stream<A, E | HandlerError<H> | Rejection<NoInfer<Pool>>, R | HandlerServices<H>>
  tap(f: (a: A) => unknown, options?: ConcurrencyOptions<A>): Stream<A, unknown, unknown> {
    return this.derive(tap(this[PLAN], f, options))
  }

  /** Keeps the elements for which an Effect gives `true`. It takes the same concurrency options as `mapEffect`. */
  filterEffect<E2, R2, Pool extends FiberPool | undefined = undefined>(
    predicate: (a: A, index: number) => Effect.Effect<boolean, E2, R2>,
    options?: ConcurrencyOptions<A, Pool>,
  ): Stream<A, E | E2 | Rejection<NoInfer<Pool>>, R | R2> {
    return this.derive(filterEffect(this[PLAN], predicate, options))
  }

  /**
   * As `mapEffect`, for an async function, and with retries, a timeout and a rate limit. A rejection fails the stream
   * with the rejected value. A promise cannot be interrupted: its signal is aborted, it is not awaited, and a later
   * rejection is ignored.
   *
   * @example
   * const lengths = Stream.make("a", "bb").mapPromise(async (word) => word.length, { concurrency: 8, retry: 2, timeout: "5 seconds" })
   * await lengths.toArray() // => [1, 2]
   */
  mapPromise<B, E2 = unknown, Pool extends FiberPool | undefined = undefined, Mode extends "fail" | "result" = "fail">(
    f: (a: A, context: PromiseContext) => B,
    options?: MapPromiseOptions<A, E2, Pool> & { readonly mode?: Mode | undefined },
  ): Stream<
    Mode extends "result" ? Result<Awaited<B>, E2> : Awaited<B>,
    E | (Mode extends "result" ? never : E2) | Rejection<NoInfer<Pool>>,
    R
  >
  mapPromise(
    f: (a: A, context: PromiseContext) => unknown,
    options?: MapPromiseOptions<A>,
  ): Stream<unknown, unknown, R> {
    return this.derive(mapPromise("mapPromise", this[PLAN], f, options))
  }

  /**
   * Maps each element to a stream, array, iterable or async iterable, and emits the elements of that. One inner stream
   * runs at a time, on demand, and is released before the next starts. With `concurrency`, several run and their
   * elements come as they are ready, up to `bufferSize + concurrency` ahead; a failure comes after those already
   * produced, and interrupts the other streams.
   *
   * @example
   * await Stream.make(1, 2).flatMap((n) => [n, n * 10]).toArray() // => [1, 10, 2, 20]
   */
  flatMap<B, E2, R2>(f: (a: A) => StreamLike<B, E2, R2>, options?: MergeOptions): Stream<B, E | E2, R | R2>
  flatMap<S extends Elements<unknown> & object>(
    f: (a: A) => S,
    options?: MergeOptions,
  ): Stream<ElementIn<S>, E | ErrorIn<S>, R | ServicesOf<S>>
  flatMap(f: (a: A) => unknown, options?: MergeOptions): Stream<unknown, unknown, unknown> {
    return this.derive(flatMap("flatMap", this[PLAN], f, options))
  }

  /** As `flatMap`, for a stream whose elements are streams already. */
  flatten<B, E2, R2>(this: Stream<StreamLike<B, E2, R2>, E, R>, options?: MergeOptions): Stream<B, E | E2, R | R2> {
    return this.derive(flatMap("flatten", this[PLAN], identity, options))
  }

  /**
   * As `flatMap`, but a new element interrupts and releases the previous inner stream (with `concurrency`, the oldest).
   * Reads this stream without pausing, and the inner streams up to `bufferSize` ahead. Elements already buffered are
   * still emitted after their stream is replaced. A failure of this stream or an inner one interrupts them all.
   */
  switchMap<B, E2, R2>(f: (a: A) => StreamLike<B, E2, R2>, options?: MergeOptions): Stream<B, E | E2, R | R2>
  switchMap<S extends Elements<unknown> & object>(
    f: (a: A) => S,
    options?: MergeOptions,
  ): Stream<ElementIn<S>, E | ErrorIn<S>, R | ServicesOf<S>>
  switchMap(f: (a: A) => unknown, options?: MergeOptions): Stream<unknown, unknown, unknown> {
    return this.derive(switchMap(this[PLAN], f, options))
  }

  /**
   * The elements of both streams as they come, each stream's in its own order, until both have ended or as
   * `haltStrategy` says. Reads up to 18 ahead. A failure comes after the elements already produced, and interrupts the
   * other stream.
   */
  merge<B, E2, R2>(
    that: StreamLike<B, E2, R2>,
    options?: { readonly haltStrategy?: HaltStrategy | undefined },
  ): Stream<A | B, E | E2, R | R2> {
    return this.derive(merge<A | B>(this[PLAN], planOf("merge: that", that), options))
  }

  /**
   * The latest element of each stream, whenever either emits, starting once both have emitted. Reads one ahead in each.
   * A failure of either interrupts the other.
   */
  zipLatest<B, E2, R2>(that: StreamLike<B, E2, R2>): Stream<[A, B], E | E2, R | R2> {
    return this.derive(zipLatestWith(this[PLAN], planOf("zipLatest: that", that), (a, b): [A, B] => [a, b]))
  }

  /** As `zipLatest`, combining each pair with `f`. */
  zipLatestWith<B, C, E2, R2>(that: StreamLike<B, E2, R2>, f: (a: A, b: B) => C): Stream<C, E | E2, R | R2> {
    return this.derive(zipLatestWith(this[PLAN], planOf("zipLatestWith: that", that), f))
  }

  /** Lets the upstream run up to `bufferSize + 1` elements ahead, in order. A failure comes after what is buffered. */
  buffer(options: BufferOptions): Stream<A, E, R> {
    return this.derive(buffer(this[PLAN], options))
  }

  /**
   * A stream for each key, in order of first appearance, with that key's elements in order. Each group buffers
   * `bufferSize` elements, and a full group pauses the source, so read all the groups at once, with an unbounded
   * `flatMap`. If every reader is blocked by a group that nobody reads, the stream fails with a defect that explains
   * this. If the source fails, every group fails, after the groups being read have received all their elements.
   *
   * @example
   * const totals = Stream.range(1, 6).groupByKey((n) => n % 2).mapEffect(([, group]) => group.runSum(), { concurrency: "unbounded" })
   * await totals.toArray() // => [9, 12]
   */
  groupByKey<K>(key: (a: A) => K, options?: GroupByKeyOptions): Stream<[K, Stream<A, E>], E, R> {
    return this.derive(map(groupByKey(this[PLAN], key, options), ([k, group]) => [k, this.derive(group)]))
  }

  /**
   * Two streams, for as long as the scope is open: the values on the right of the `Either` that `filter` gives, and
   * those on the left, each in order. Each buffers `bufferSize` elements (16 by default), and a full one pauses the
   * other, so read both at once. A failure reaches both, after their elements.
   */
  partition<Pass, Fail>(
    filter: (a: A) => Result<Pass, Fail>,
    options?: PartitionOptions,
  ): Effect.Effect<[passes: Stream<Pass, E>, fails: Stream<Fail, E>], never, R | Scope> {
    return typed(
      Effect.map(partition(this[PLAN], filter, options), ([passes, fails]) => [
        this.derive(passes),
        this.derive(fails),
      ]),
    )
  }

  /**
   * Runs this stream once, from now until the scope closes, and gives a stream that subscribes to it. A subscriber
   * receives the elements emitted while it is subscribed, in order, and then the end or the failure. The source runs at
   * most `bufferSize + 1` elements ahead of the slowest subscriber, unless a `strategy` drops elements.
   */
  broadcast(options: BroadcastOptions): Effect.Effect<Stream<A, E>, never, R | Scope> {
    return typed(Effect.map(broadcast(this[PLAN], options), (plan) => this.derive(plan)))
  }

  /**
   * As `broadcast`, but this stream starts with the first subscriber and is released with the last. The next subscriber
   * starts it again, as does one that arrives after it has failed; two runs never overlap.
   */
  share(options: ShareOptions): Effect.Effect<Stream<A, E>, never, R | Scope> {
    return typed(Effect.map(share(this[PLAN], options), (plan) => this.derive(plan)))
  }

  /**
   * Feeds a tuple or record of consumers in one pass, and gives their results. The source runs at most `bufferSize + 1`
   * elements ahead of the slowest consumer. A consumer may finish early, and the source stops when all have finished.
   * If the source or a consumer fails, all are interrupted at once. With `mode: "result"`, a consumer's typed failure
   * becomes its result instead.
   *
   * @example
   * const both = Stream.range(1, 4).fanOut({ sum: (all) => all.runSum(), start: (all) => all.take(2).runCollect() })
   * await runPromise(both) // => { sum: 10, start: [1, 2] }
   */
  fanOut<const C extends Consumers<A>, Mode extends "fail" | "result" = "fail">(
    consumers: C,
    options?: FanOutOptions & { readonly mode?: Mode | undefined },
  ): Effect.Effect<
    {
      -readonly [K in keyof C]: Mode extends "result"
        ? Result<Effect.Success<EffectOf<C[K]>>, Effect.Error<EffectOf<C[K]>>>
        : Effect.Success<EffectOf<C[K]>>
    },
    E | (Mode extends "result" ? never : Effect.Error<EachEffectOf<C>>),
    R | Effect.Services<EachEffectOf<C>>
  >
  fanOut(consumers: object, options?: FanOutOptions): Effect.Effect<unknown, unknown, unknown> {
    return warnIfAwaited(fanOut(this[PLAN], consumers, (plan) => this.derive(plan), options))
  }

  /** Runs `that` in the background for as long as this stream lasts. Reads nothing ahead. A failure of either interrupts the other. */
  drainFork<B, E2, R2>(that: StreamLike<B, E2, R2>): Stream<A, E | E2, R | R2> {
    return this.derive(watch.drainFork(this[PLAN], planOf("drainFork: that", that)))
  }

  /** Ends, or fails, as soon as an Effect does, and interrupts the pull in progress. Reads nothing ahead. */
  interruptWhen<X, E2, R2>(effect: Effect.Effect<X, E2, R2>): Stream<A, E | E2, R | R2> {
    return this.derive(watch.interruptWhen(this[PLAN], effect))
  }

  /** As `interruptWhen`, but the pull in progress finishes, and its element is emitted. */
  haltWhen<X, E2, R2>(effect: Effect.Effect<X, E2, R2>): Stream<A, E | E2, R | R2> {
    return this.derive(watch.haltWhen(this[PLAN], effect))
  }

  /** Fails with the signal's reason as soon as it is aborted, and interrupts the pull in progress. Reads nothing ahead. */
  abortOn(signal: AbortSignal): Stream<A, unknown, R> {
    return this.derive(watch.abortOn(this[PLAN], signal))
  }
}
