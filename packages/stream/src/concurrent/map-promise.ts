import {
  checkDuration,
  checkFunction,
  checkOneOf,
  checkOptionalFunction,
  checkRate,
  type RetryOptions,
  retrySchedule,
} from "@millrace/base"
import { FiberPool, type Rate } from "@millrace/pool"
import * as Cause from "effect/Cause"
import type * as Duration from "effect/Duration"
import * as Effect from "effect/Effect"
import { identity } from "effect/Function"
import * as Schedule from "effect/Schedule"
import type { Plan } from "../engine/plan.ts"
import type { AnyEffect } from "../engine/run.ts"
import { holding } from "../operators/context.ts"
import { boundsOf, type ConcurrencyOptions, mapWithin } from "./map-effect.ts"
import { Call, PromiseLauncher, type PromiseTask, Signals } from "./promise-launcher.ts"
import { scheduled } from "./scheduler.ts"

/** The concurrency, rate limit, timeout and retry options of `mapPromise`. */
export interface MapPromiseOptions<
  A,
  E = unknown,
  Pool extends FiberPool | undefined = FiberPool | undefined,
> extends ConcurrencyOptions<A, Pool> {
  /** How many times to retry after a rejection, or a retry policy. */
  readonly retry?: number | RetryOptions | Schedule.Schedule<unknown> | undefined
  /** How long each attempt may take. Then its signal is aborted, and it counts as rejected with a `TimeoutError`. */
  readonly timeout?: Duration.Input | undefined
  /** How fast attempts may start, retries included. */
  readonly rate?: Rate | undefined
  /**
   * Builds the stream's error from the last rejection and the element that failed. By default the error is the
   * rejection itself.
   */
  readonly mapError?: ((error: unknown, a: A) => E) | undefined
  /** With `"result"`, each element gives an `Either`, and the stream goes on after a failure. */
  readonly mode?: "fail" | "result" | undefined
}

/** `more` names the other options of the call, and `unordered` is its default for that option. */
export function mapPromise<A, B>(
  name: string,
  plan: Plan<A>,
  f: PromiseTask<A, B>,
  options: MapPromiseOptions<A> = {},
  { more = [], unordered = false }: { readonly more?: ReadonlyArray<string>; readonly unordered?: boolean } = {},
): Plan<unknown> {
  checkFunction(`${name}: f`, f)
  const bounds = boundsOf(name, options, ["retry", "timeout", "rate", "mapError", "mode", ...more], unordered)
  const toError: (error: unknown, a: A) => unknown =
    checkOptionalFunction(`${name}: mapError`, options.mapError) ?? identity
  const asResults = checkOneOf(`${name}: mode`, options.mode ?? "fail", ["fail", "result"]) === "result"
  const { retry, timeout, rate, pool } = options
  if (!asResults && (retry ?? timeout ?? rate ?? pool) === undefined) {
    return scheduled<A, B>(plan, bounds, (report) => new PromiseLauncher(f, toError, report))
  }

  const timed = timeout === undefined ? identity : timeLimit(name, timeout)
  const retried = retry === undefined ? identity : retrying(name, retry)
  const through = (paced: (attempt: AnyEffect) => AnyEffect): Plan<unknown> => {
    const task = (a: A): AnyEffect => {
      const outcome = Effect.mapError(retried(paced(timed(attemptOf(f, a)))), (error) => toError(error, a))
      return asResults ? Effect.result(outcome) : outcome
    }
    return mapWithin(plan, task, bounds, pool)
  }
  if (rate === undefined) return through(identity)
  const pacer = FiberPool.bounded({ size: Infinity, rate: checkRate(`${name}: rate`, rate) })
  return holding(pacer, (limiter) => through((attempt) => limiter.run(attempt)))
}

function attemptOf<A, B>(f: PromiseTask<A, B>, a: A): AnyEffect<B> {
  return Effect.callback<B, unknown>((resume) => {
    const signals = new Signals()
    new Call(signals).make(
      f,
      a,
      (b) => resume(Effect.succeed(b)),
      (reason) => resume(Effect.fail(reason)),
    )
    return Effect.sync(() => signals.abort())
  })
}

function timeLimit(name: string, timeout: Duration.Input): (attempt: AnyEffect) => AnyEffect {
  const duration = checkDuration(`${name}: timeout`, timeout, { positive: true })
  const orElse = (): AnyEffect<never> =>
    Effect.fail(new Cause.TimeoutError(`${name}: an attempt took longer than its timeout of ${duration} ms.`))
  return (attempt) => Effect.timeoutOrElse(attempt, { duration, orElse })
}

function retrying(
  name: string,
  retry: number | RetryOptions | Schedule.Schedule<unknown>,
): (attempt: AnyEffect) => AnyEffect {
  const schedule = Schedule.isSchedule(retry) ? retry : retrySchedule(`${name}: retry`, retry)
  return (attempt) => Effect.retry(attempt, schedule)
}
