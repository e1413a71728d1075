import * as Cause from "effect/Cause"
import * as Effect from "effect/Effect"
import * as Exit from "effect/Exit"
import * as Scheduler from "effect/Scheduler"
import * as Supervisor from "effect/Supervisor"
import * as TestClock from "effect/testing/TestClock"
import type { Stream } from "millrace"
import { expect } from "vitest"

/** How many turns of the scheduler may pass with nothing asleep and nothing finished, before the run counts as hung. */
const PATIENCE = 5000

/**
 * Runs an Effect on a test clock that jumps ahead whenever everything is asleep. Every test that goes through here also
 * fails if the Effect hangs, or leaves a fiber or a timer behind.
 */
export function simulateExit<A, E>(effect: Effect.Effect<A, E, any>): Promise<Exit.Exit<A, E>> {
  const alive = new Set()
  let activity = 0
  const supervisor = {
    onStart: (fiber) => void alive.add(fiber),
    onEnd: (fiber) => void alive.delete(fiber),
    onBlock: () => void activity++,
    onUnblock: () => void activity++,
  }
  // Work that the engine puts off to a later turn belongs to no fiber, and is activity too.
  const scheduler = new (class extends Scheduler.MixedScheduler {
    makeDispatcher() {
      const dispatcher = super.makeDispatcher()
      return {
        scheduleTask: (task, priority) => (activity++, dispatcher.scheduleTask(task, priority)),
        flush: () => dispatcher.flush(),
      }
    }
  })()
  const program = TestClock.testClockWith((clock) =>
    Effect.gen(function* () {
      const context = yield* Effect.context().pipe(
        Effect.provideService(Supervisor.Supervisor, supervisor),
        Effect.provideService(Scheduler.Scheduler, scheduler),
      )
      const fiber = Effect.runForkWith(context)(Effect.scoped(effect))
      let left: Array<unknown> = []
      fiber.addObserver(() => (left = [...alive, ...clock.stateUnsafe().sleeps]))
      for (let quiet = 0; fiber.pollUnsafe() === undefined;) {
        const before = activity
        yield* Effect.yieldNow
        quiet = activity === before ? quiet + 1 : 0
        const [next] = clock.stateUnsafe().sleeps
        if (quiet >= 2 && next !== undefined && fiber.pollUnsafe() === undefined) {
          quiet = 0
          yield* clock.setTime(next[0])
        } else if (quiet > PATIENCE) throw new Error("The run hangs.")
      }
      expect(left.length, "fibers and timers left behind").toBe(0)
      return fiber.pollUnsafe()
    }),
  )
  return Effect.runPromise(Effect.provide(program, TestClock.layer({ warningDelay: "1 hour" })) as never)
}

export async function simulate<A, E>(effect: Effect.Effect<A, E, any>): Promise<A> {
  const exit = await simulateExit(effect)
  if (Exit.isFailure(exit)) throw Cause.squash(exit.cause)
  return exit.value
}

export const now = Effect.clockWith((clock) => clock.currentTimeMillis)

export function reasonsOf(exit: Exit.Exit<unknown, unknown>) {
  if (Exit.isSuccess(exit)) return []
  return exit.cause.reasons.map((reason) =>
    Cause.isFailReason(reason)
      ? { fail: reason.error }
      : Cause.isDieReason(reason)
        ? { die: reason.defect }
        : "interrupt",
  )
}

/** What a stream gave, and why it stopped, if it did not simply end. */
export async function outcomeOf(stream: Stream<unknown, unknown, any>) {
  const items: Array<any> = []
  const exit = await simulateExit(
    stream.runFold(
      () => 0,
      (_, a) => items.push(a),
    ),
  )
  return { items, reasons: reasonsOf(exit) as Array<any> }
}

/** Each element with the time at which it came. */
export function timeline(stream: Stream<unknown, unknown, any>) {
  return simulate(stream.mapEffect((a) => Effect.map(now, (time) => [time, a])).runCollect())
}
