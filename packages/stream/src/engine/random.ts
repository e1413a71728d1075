import * as Context from "effect/Context"
import type * as Random from "effect/Random"

/** Effect's `Random`, by its key. To import that module would load Effect's cryptography into every program. */
const Generator = Context.Service<Context.Service.Shape<typeof Random.Random>>("effect/Random")

/** A number from 0 to below 1, which `Random.withSeed` makes reproducible. */
export function draw(services: Context.Context<never>): number {
  return Context.getOrUndefined(services, Generator)?.nextDoubleUnsafe() ?? Math.random()
}
