// What another package needs to give durable jobs a source or an output. None of it is public.
//
// Implement `Source` and hand it out through `durableOf`, or `Output` through `outputOf`; their comments say what each
// must guarantee. An output treats a checkpoint as bytes, and has no need of the codec except to look inside one. To run
// a job in another way, such as once for each partition, take it apart with `partsOf` and call `runSteps`.

export { type Checkpoint, decodeCheckpoint, encodeCheckpoint, Unreadable } from "./checkpoint/codec.ts"
export { durableOf, type Parts, partsOf } from "./durable.ts"
export type { Refuse } from "./errors.ts"
export { type OpenOutput, type Output, outputOf, type Seal, type Writer } from "./output.ts"
export { runSteps } from "./run.ts"
export { type JobOptions, type JobSettings, jobSettings } from "./settings.ts"
export type { OpenSource, Source } from "./source.ts"
export type { Step } from "./stages/step.ts"
