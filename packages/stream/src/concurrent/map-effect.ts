import {
  BUFFER_SIZE,
  type BufferSizeAliases,
  checkBufferSize,
  checkFunction,
  checkLimit,
  checkOptionalSyncFunction,
  checkOptions,
  effectOf,
  wrongType,
} from "@millrace/base"
import { FiberPool, type PoolRejectedError } from "@millrace/pool"
import * as Effect from "effect/Effect"
import * as Exit from "effect/Exit"
import { endingOf } from "../engine/failure.ts"
import type { Plan } from "../engine/plan.ts"
import type { AnyEffect } from "../engine/run.ts"
import { Tasks } from "../engine/tasks.ts"
import { mapEffect, requireEffect } from "../operators/map-effect.ts"
import { filter, map } from "../operators/transform.ts"
import { type Bounds, scheduled } from "./scheduler.ts"

/** The concurrency options of `mapEffect`, `mapPromise`, `filterEffect` and `tap`. */
export interface ConcurrencyOptions<A, Pool extends FiberPool | undefined = FiberPool | undefined> extends Omit<
  BufferSizeAliases,
  "buffer"
> {
  /** How many tasks run at once. The default is 1, or the size of `pool`. */
  readonly concurrency?: number | "unbounded" | undefined
  /** Emit each result as it finishes, rather than in the order of the input. */
  readonly unordered?: boolean | undefined
  /**
   * How many finished results may wait behind a slow task, so that other tasks can keep starting. The default is
   * `concurrency`, if that is above 1.
   */
  readonly bufferSize?: number | undefined
  /** The same as `bufferSize`. */
  readonly buffer?: number | undefined
  /** Elements with equal keys run one at a time and in order; others run in parallel. */
  readonly key?: ((a: A) => unknown) | undefined
  /** Run the tasks in this pool, whose limit applies to everything that shares it. */
  readonly pool?: Pool
}

/** The error that a `pool` option adds. */
export type Rejection<Pool> = Pool extends FiberPool ? PoolRejectedError : never

/** `more` names the other options of the call. */
export function boundsOf<A>(
  name: string,
  options: ConcurrencyOptions<A>,
  more: ReadonlyArray<string> = [],
  unordered = false,
): Bounds<A> {
  checkOptions(`${name}: options`, options, ["concurrency", "unordered", BUFFER_SIZE, "key", "pool", ...more])
  const { pool } = options
  if (pool !== undefined && !(pool instanceof FiberPool)) throw wrongType(`${name}: pool`, "a FiberPool", pool)
  const concurrency = checkLimit(`${name}: concurrency`, options.concurrency ?? pool?.size ?? 1, 1)
  return {
    concurrency,
    buffer: checkBufferSize(name, options, { fallback: concurrency > 1 ? concurrency : 0, prefer: "buffer" }),
    unordered: (options.unordered ?? unordered) === true,
    key: checkOptionalSyncFunction(`${name}: key`, options.key),
  }
}

export function mapEffectWith<A, B>(
  name: string,
  plan: Plan<A>,
  f: (a: A, index: number) => AnyEffect<B>,
  options: ConcurrencyOptions<A> | undefined,
): Plan<B> {
  checkFunction(`${name}: f`, f)
  return options === undefined ? mapEffect(plan, f) : mapWithin(plan, f, boundsOf(name, options), options.pool)
}

export function mapWithin<A, B>(
  plan: Plan<A>,
  f: (a: A, index: number) => AnyEffect<B>,
  bounds: Bounds<A>,
  pool: FiberPool | undefined,
): Plan<B> {
  const deferred = (a: A, index: number): AnyEffect<B> => Effect.suspend(() => requireEffect(f(a, index)))
  const task = pool === undefined ? deferred : (a: A, index: number): AnyEffect<B> => pool.run(deferred(a, index))
  if (bounds.concurrency + bounds.buffer === 1) return mapEffect(plan, task)
  return scheduled<A, B>(plan, bounds, (report, run) => {
    const tasks = new Tasks(run)
    return {
      start(job) {
        tasks.fork(task(job.input, job.index), (exit) => {
          if (Exit.isSuccess(exit)) job.result = exit.value
          else job.failure = endingOf(exit.cause)
          report(job)
        })
      },
      stop: () => tasks.cancelAll(),
      close: () => tasks.close(),
    }
  })
}

export function tap<A>(plan: Plan<A>, f: (a: A) => unknown, options: ConcurrencyOptions<A> | undefined): Plan<A> {
  checkFunction("tap: f", f)
  return mapEffectWith("tap", plan, (a) => Effect.mapEager(effectOf(f(a)), () => a), options)
}

export function filterEffect<A>(
  plan: Plan<A>,
  predicate: (a: A, index: number) => AnyEffect<boolean>,
  options: ConcurrencyOptions<A> | undefined,
): Plan<A> {
  checkFunction("filterEffect: predicate", predicate)
  const judge = (a: A, index: number): AnyEffect<{ a: A; keep: boolean }> =>
    Effect.map(requireEffect(predicate(a, index)), (keep) => ({ a, keep }))
  const kept = filter(mapEffectWith("filterEffect", plan, judge, options), ({ keep }) => keep)
  return map(kept, ({ a }) => a)
}
