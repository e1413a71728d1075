import { runPromise } from "@millrace/resource"
import * as Effect from "effect/Effect"
import * as Result from "effect/Result"
import { toArray } from "../collectors/gather.ts"
import type { Plan } from "../engine/plan.ts"
import { collect, drain } from "../operators/consume.ts"
import { filterMap, map } from "../operators/transform.ts"
import { mapPromise, type MapPromiseOptions } from "./map-promise.ts"
import type { PromiseTask } from "./promise-launcher.ts"

export function forEach<A>(
  plan: Plan<A>,
  f: PromiseTask<A, unknown>,
  options: MapPromiseOptions<A> & { readonly signal?: AbortSignal | undefined } = {},
): Promise<unknown> {
  // Nothing is emitted, so no slot need stand idle to keep results in order.
  const calls = mapPromise("forEach", plan, f, options, { more: ["signal"], unordered: true })
  const values = map(calls, (value) => {
    const returned = options.mode === "result" ? Result.getOrUndefined(value as Result.Result<unknown>) : value
    if (Effect.isEffect(returned))
      throw new TypeError("forEach: f returned an Effect, which it does not run. Use runForEach.")
    return value as Result.Result<unknown, unknown>
  })
  const run = options.mode === "result" ? collect(filterMap(values, Result.flip), toArray()) : drain(values)
  return runPromise(run as Effect.Effect<unknown, unknown>, { signal: options.signal })
}
