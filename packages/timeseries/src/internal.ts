// The windowing core, for jobs that save it in checkpoints. None of it is public.
//
// `checkAggregateOptions` turns the options of `Window.aggregate` into settings. Their `definition` is the plain data to
// store and compare, and their `wallClock` names the options that a replay could not repeat. A `WindowCursor` is made
// from the settings and perhaps a snapshot.

export { WindowCursor } from "./window/cursor.ts"
export { checkAggregateOptions } from "./window/settings.ts"
export type { WindowSnapshot } from "./window/snapshot.ts"
