import { type HandlerError, type HandlerServices, warnIfAwaited } from "@millrace/base"
import { runPromise } from "@millrace/resource"
import type * as Cause from "effect/Cause"
import type { Effect } from "effect/Effect"
import type { Option } from "effect/Option"
import type * as Queue from "effect/Queue"
import type { Sink } from "effect/Sink"
import type { Collector } from "../collectors/collector.ts"
import { first, last } from "../collectors/pick.ts"
import { forEach } from "../concurrent/for-each.ts"
import type { MapPromiseOptions } from "../concurrent/map-promise.ts"
import type { PromiseContext } from "../concurrent/promise-launcher.ts"
import { type ReadableStreamOptions, toReadableStream } from "../drivers/readable-stream.ts"
import { PLAN } from "../engine/plan.ts"
import type { AnyEffect } from "../engine/run.ts"
import * as consume from "../operators/consume.ts"
import { StreamBase } from "./base.ts"
import type { Stream } from "./stream.ts"

/** Gives an effect of the engine the error and service types that the calling method declares. */
export function typed<A, E, R>(effect: AnyEffect<A>): Effect<A, E, R> {
  return warnIfAwaited(effect as Effect<A, E, R>)
}

export abstract class Running<out A, out E, out R> extends StreamBase<A, E, R> {
  /**
   * Runs the stream into a `Collector`, or one of Effect's sinks. It stops as soon as the collector or sink needs no
   * more elements.
   *
   * @example
   * await runPromise(Stream.make("a", "bb").run(Collector.mean((word) => word.length))) // => 1.5
   */
  run<B, E2 = never, R2 = never>(
    collector: Collector<A, B> | Sink<B, A, unknown, E2, R2>,
  ): Effect<B, E | NoInfer<E2>, R | NoInfer<R2>> {
    return typed(consume.run(this[PLAN], collector))
  }

  /**
   * As `run`, but a typed failure does not lose what was collected before it.
   *
   * @example
   * const cutShort = Stream.make(1, 2).concat(Stream.fail("lost"))
   * await runPromise(cutShort.runPartial(Collector.sum())) // => { value: 3, error: Option.some("lost") }
   */
  runPartial<B>(collector: Collector<A, B>): Effect<consume.PartialResult<B, E>, never, R> {
    return typed(consume.partial(this[PLAN], collector))
  }

  /** All the elements, in an array. */
  runCollect(): Effect<Array<A>, E, R> {
    return this.runFold(
      (): Array<A> => [],
      (all, a) => (all.push(a), all),
    )
  }

  /** Runs the stream for its effects. */
  runDrain(): Effect<void, E, R> {
    return typed(consume.drain(this[PLAN]))
  }

  /** Calls `f` on each element, one at a time. It may be a plain or async function, or return an Effect. */
  runForEach<X, E2, R2>(f: (a: A) => Effect<X, E2, R2>): Effect<void, E | E2, R | R2>
  runForEach<H>(f: (a: A) => H): Effect<void, E | HandlerError<H>, R | HandlerServices<H>>
  runForEach(f: (a: A) => unknown): Effect<void, unknown, unknown> {
    return typed(consume.forEach(this[PLAN], f))
  }

  /**
   * Combines the elements from the left.
   *
   * @example
   * await runPromise(Stream.range(1, 5).runFold(() => 1, (product, n) => product * n)) // => 120
   */
  runFold<S>(initial: () => S, f: (state: S, a: A) => S): Effect<S, E, R> {
    return typed(consume.fold(this[PLAN], initial, f))
  }

  /** As `runFold`, with a step that is an Effect. */
  runFoldEffect<S, E2, R2>(initial: () => S, f: (state: S, a: A) => Effect<S, E2, R2>): Effect<S, E | E2, R | R2> {
    return typed(consume.foldEffect(this[PLAN], initial, f))
  }

  /** The first element. It reads no further. */
  runHead(): Effect<Option<A>, E, R> {
    return this.run(first<A>())
  }

  /** The last element. */
  runLast(): Effect<Option<A>, E, R> {
    return this.run(last<A>())
  }

  /** How many elements there are, whatever their values. */
  runCount(): Effect<number, E, R> {
    return this.runFold(
      () => 0,
      (count) => count + 1,
    )
  }

  /** The plain sum, as `+` gives it. `Collector.sum` compensates for rounding, and skips missing values. */
  runSum(this: Stream<number, E, R>): Effect<number, E, R> {
    return this.runFold(
      () => 0,
      (total, n) => total + n,
    )
  }

  /** Offers each element to a queue, and then ends or fails it as the stream did. It stops if the queue is shut down. */
  runIntoQueue(queue: Queue.Enqueue<A, E | Cause.Done>): Effect<void, never, R> {
    return typed(consume.intoQueue(this[PLAN], queue))
  }

  /**
   * A promise of all the elements, which rejects with the original error. Aborting `signal` stops the stream, releases
   * what it holds, and rejects with the signal's reason.
   *
   * @example
   * await Stream.range(1, 3).toArray() // => [1, 2, 3]
   */
  toArray(this: Stream<A, E>, options?: { readonly signal?: AbortSignal | undefined }): Promise<Array<A>> {
    return runPromise(this.runCollect(), options)
  }

  /**
   * Calls a plain or async `f` on each element, and returns a promise that resolves when all the calls have finished.
   * It takes `signal` as `toArray` does, and the options of `mapPromise`. `unordered` is `true` by default, so a slow
   * call holds up no others, and the first failure aborts the rest. With `mode: "result"` it continues after `f` fails,
   * and resolves to an array of those failures.
   *
   * @example
   * const sent: Array<string> = []
   * await Stream.make("a", "b").forEach(async (name) => sent.push(name), { concurrency: 8, retry: 2 })
   * sent // => ["a", "b"]
   */
  forEach<B, E2 = unknown, Mode extends "fail" | "result" = "fail">(
    this: Stream<B, unknown>,
    f: (a: B, context: PromiseContext) => unknown,
    options?: MapPromiseOptions<B, E2> & {
      readonly mode?: Mode | undefined
      readonly signal?: AbortSignal | undefined
    },
  ): Promise<Mode extends "result" ? Array<E2> : void> {
    return forEach(this[PLAN], f, options) as never
  }

  /** A web stream of the elements. It reads ahead only as far as `strategy` says, and cancelling it stops the run. */
  toReadableStream<B = A>(this: Stream<B, E>, options?: ReadableStreamOptions<B>): ReadableStream<B> {
    return toReadableStream(this[PLAN], options)
  }
}
