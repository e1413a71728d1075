import * as Effect from "effect/Effect"
import { Resource, Stream } from "millrace"
import { now } from "./simulate.ts"

/** A resource that writes "open name" and "close name" to a log. Its release takes `delay` milliseconds. */
export function logged(log: Array<string>, name: string, delay = 0) {
  const close = Effect.sync(() => log.push(`close ${name}`))
  return Resource.make(
    Effect.sync(() => (log.push(`open ${name}`), name)),
    () => (delay > 0 ? Effect.delay(close, delay) : close),
  )
}

/** A stream that holds a logged resource while it runs. */
export function bracketed(log: Array<string>, name: string, stream: Stream<any, any>, delay = 0) {
  return Stream.fromResource(logged(log, name, delay)).flatMap(() => stream)
}

/** Elements that come at the given times, or as soon after as they are asked for. */
export function at(...events: Array<[time: number, value: unknown]>): Stream<any> {
  return Stream.from(events).mapEffect(([time, value]) =>
    Effect.flatMap(now, (current) => Effect.as(time > current ? Effect.sleep(time - current) : Effect.void, value)),
  )
}

/** Measures how many of the Effects that it wraps run at once. */
export function gauge() {
  const state = {
    running: 0,
    peak: 0,
    around: <A, E, R>(effect: Effect.Effect<A, E, R>) =>
      Effect.acquireUseRelease(
        Effect.sync(() => (state.peak = Math.max(state.peak, ++state.running))),
        () => effect,
        () => Effect.sync(() => state.running--),
      ),
  }
  return state
}

export const after = <A>(millis: number, a: A) => Effect.as(Effect.sleep(millis), a)
export const failAfter = <E>(millis: number, error: E) => Effect.delay(Effect.fail(error), millis)
export const upTo = (n: number) => Array.from({ length: n }, (_, i) => i + 1)
