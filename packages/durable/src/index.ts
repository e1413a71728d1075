export { Durable } from "./durable.ts"
export { CheckpointError } from "./errors.ts"
export type { DurableOutput } from "./output.ts"
