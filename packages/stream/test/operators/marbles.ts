import * as Cause from "effect/Cause"
import * as Effect from "effect/Effect"
import * as Exit from "effect/Exit"
import * as EffectStream from "effect/Stream"
import { Stream } from "millrace"
import { at } from "../support/probes.ts"
import { now, simulate } from "../support/simulate.ts"

// A timeline is written as "a@0 b@10 end@50": each value, and the millisecond at which it comes. "end" is the end, and
// "!boom" is a failure with "boom".

/** The stream of a timeline. Without an end or a failure, it falls silent. */
export function play(timeline: string): Stream<any, any> {
  const events = timeline
    .split(" ")
    .map((event): [number, string] => [Number(event.split("@")[1]), event.split("@")[0]])
  return at(...events)
    .concat(Stream.never)
    .takeWhile((value) => value !== "end")
    .mapEffect((value) => (value.startsWith("!") ? Effect.fail(value.slice(1)) : Effect.succeed(value)))
}

/** The timeline of a stream, ours or Effect's, as a consumer sees it that spends `pause` on each element. */
export function recording(stream, pause = 0): Effect.Effect<string> {
  return Effect.gen(function* () {
    const events: Array<string> = []
    const note = (value) => Effect.map(now, (time) => events.push(`${value}@${time}`))
    const consume = (a) => Effect.andThen(note([a].flat().join("")), pause > 0 ? Effect.sleep(pause) : Effect.void)
    const exit = yield* Effect.exit(
      stream instanceof Stream ? stream.runForEach(consume) : EffectStream.runForEach(stream, consume),
    )
    const error: any = Exit.isFailure(exit) && Cause.squash(exit.cause)
    yield* note(Exit.isSuccess(exit) ? "end" : `${Cause.hasDies(exit.cause) ? "defect:" : "!"}${error?._tag ?? error}`)
    return events.join(" ")
  })
}

export const record = (stream, pause = 0) => simulate(recording(stream, pause))
