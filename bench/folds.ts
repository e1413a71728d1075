import * as Effect from "effect/Effect"
import * as EffectStream from "effect/Stream"
import { runPromise, type Stream } from "millrace"
import { lastValueFrom, type Observable, reduce } from "rxjs"
import type { Contestant, Target } from "./harness/workload.ts"
import { warmEffect } from "./warm-ups/effect.ts"
import { warmMillrace } from "./warm-ups/millrace.ts"
import { warmRxjs } from "./warm-ups/rxjs.ts"

// Contestants that fold a library's stream of numbers into one.

export const add = (sum: number, n: number): number => (sum + n) | 0

export const millrace = (build: (size: number) => Stream<number, unknown>): Contestant<number> => ({
  warmUp: warmMillrace,
  run: (size) => runPromise(build(size).runFold(() => 0, add)),
})

export const effect = (build: (size: number) => EffectStream.Stream<number>, target?: Target): Contestant<number> => ({
  target,
  warmUp: warmEffect,
  run: (size) => Effect.runPromise(EffectStream.runFold(build(size), () => 0, add)),
})

export const rxjs = (build: (size: number) => Observable<number>, target?: Target): Contestant<number> => ({
  target,
  warmUp: warmRxjs,
  run: (size) => lastValueFrom(build(size).pipe(reduce(add, 0))),
})
