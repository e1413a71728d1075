// The protocol by which a sibling package writes a source or a stage of its own. None of it is public.

// What to implement, and how it becomes a stream.
export * from "./engine/cursor.ts"
export type { Plan } from "./engine/plan.ts"
export { holding } from "./operators/context.ts"
export { isStream, planOf } from "./sources/effect-stream.ts"
export { streamOf } from "./stream/stream.ts"

// How to fail.
export { causeOf, Failure, failure, hold } from "./engine/failure.ts"

// How to wait: for an effect, a promise, a deadline, an upstream, or elements that are pushed.
export type { AnyEffect, Run } from "./engine/run.ts"
export { Promised } from "./engine/promised.ts"
export { Timer } from "./engine/timer.ts"
export { Branch } from "./engine/branch.ts"
export { compilation } from "./engine/compile.ts"
export { Mailbox } from "./concurrent/mailbox.ts"

// How to fold an upstream in the loop of its own maps and filters.
export { checkCollector, flatOf, stepUnlessDone } from "./collectors/collecting.ts"
export type { Flat } from "./collectors/flat.ts"
export { type FusedCursor, openFold } from "./engine/fused.ts"

// What every join has in common.
export { isMissingKey, type Joined, type JoinKind } from "./operators/join-sorted.ts"
