// The windowing core, for jobs that save it in checkpoints. None of it is public.
//
// `checkAggregateOptions` turns the options of `Window.aggregate` into settings. Their `definition` is the plain data to
// store and compare, and their `wallClock` names the options that a replay could not repeat. A `WindowMachine` is made
// from the settings and perhaps a snapshot. A cursor drains one through `Results`, which applies the `late` option.

export { LateEvent } from "./late.ts"
export { Results } from "./window/cursor.ts"
export { WindowMachine } from "./window/machine.ts"
export { checkAggregateOptions, type WindowDefinition, type WindowSettings } from "./window/settings.ts"
export type { WindowSnapshot } from "./window/snapshot.ts"
