import * as Effect from "effect/Effect"

/** The typed error that a stream fails with. A defect, or no failure at all, fails the test. */
export const errorOf = (stream) => Effect.runPromise(Effect.flip(stream.runDrain()))

/** Properties are seeded, so that a failure is the same for everyone. `FC_RUNS` multiplies the runs for a longer search. */
export const runs = (count) => ({ seed: 20_231_029, numRuns: count * Number(process.env.FC_RUNS ?? 1) })
