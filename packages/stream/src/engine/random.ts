import * as Context from "effect/Context"
import type * as Random from "effect/Random"

type Generator = Pick<Context.Service.Shape<typeof Random.Random>, "nextDoubleUnsafe">

/** Effect's `Random`, by its key. To import that module would load Effect's cryptography into every program. */
const SEEDED = Context.Service<Generator>("effect/Random")
const UNSEEDED: Generator = { nextDoubleUnsafe: () => Math.random() }

/** The source of random numbers, which `Random.withSeed` makes reproducible. */
export function randomIn(services: Context.Context<never>): Generator {
  return Context.getOrUndefined(services, SEEDED) ?? UNSEEDED
}
