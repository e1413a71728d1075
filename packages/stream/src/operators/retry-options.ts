import {
  checkDuration,
  checkLimit,
  checkNumber,
  checkOptionalSyncFunction,
  wrongType,
} from "@millrace/resource/internal"
import * as Cause from "effect/Cause"
import * as Duration from "effect/Duration"
import * as Effect from "effect/Effect"
import { constant } from "effect/Function"
import * as Schedule from "effect/Schedule"

/** The usual retry policies, for a program that has no use for a `Schedule`. */
export interface RetryOptions<E = unknown> {
  /** How many more attempts. It may be `Infinity`. */
  readonly times: number
  /** The pause before the first of them, or a function that tells it from the error. The default is none. */
  readonly delay?: Duration.Input | ((error: E) => Duration.Input) | undefined
  /** What each pause is multiplied by for the next. The default is 1. */
  readonly factor?: number | undefined
  /** The longest that a pause grows. */
  readonly maxDelay?: Duration.Input | undefined
  /** Which errors are worth another attempt. The default is all. */
  readonly while?: ((error: E) => boolean) | undefined
}

/** The schedule that a count or options describe. */
export function retrySchedule<E>(name: string, retry: number | RetryOptions<E>): Schedule.Schedule<void, E> {
  const options = typeof retry === "number" ? { times: retry } : retry
  if (typeof options !== "object" || options === null) throw wrongType(name, "a count, options or a Schedule", retry)
  const times = checkLimit(`${name}.times`, options.times)
  const delayFor = delayOf(`${name}.delay`, options.delay ?? 0)
  const factor = checkNumber(`${name}.factor`, options.factor ?? 1, "1 or more", (n) => n >= 1 && n < Infinity)
  const maxDelay = checkDuration(`${name}.maxDelay`, options.maxDelay ?? Infinity)
  const isWorthIt = checkOptionalSyncFunction(`${name}.while`, options.while) ?? (() => true)
  // Zero times a factor that has overflowed would be NaN.
  const pauseBefore = (attempt: number, delay: number): number =>
    delay && Math.min(delay * factor ** (attempt - 1), maxDelay)
  return Schedule.fromStepWithMetadata(
    Effect.succeed(({ attempt, input }: Schedule.InputMetadata<E>) =>
      attempt <= times && isWorthIt(input)
        ? Effect.succeed<[void, Duration.Duration]>([undefined, Duration.millis(pauseBefore(attempt, delayFor(input)))])
        : Cause.done(),
    ),
  )
}

function delayOf<E>(name: string, delay: NonNullable<RetryOptions<E>["delay"]>): (error: E) => number {
  if (typeof delay === "function") return (error) => checkDuration(name, delay(error), { finite: true })
  return constant(checkDuration(name, delay, { finite: true }))
}
