import * as Cause from "effect/Cause"
import * as Effect from "effect/Effect"
import * as Exit from "effect/Exit"
import type { Outcome, Release } from "./cursor.ts"

/**
 * A release that failed in the middle of a run. Its defect is thrown like any other, but an operator that reads ahead
 * may still be holding it when the consumer leaves. So whoever ran the release keeps this in place of what was released,
 * and closing it raises the defect again, unless the outcome shows that it got through.
 */
export class FailedRelease {
  private readonly defects: Array<Cause.Die>

  constructor(readonly cause: Cause.Cause<unknown>) {
    this.defects = cause.reasons.filter(Cause.isDieReason)
  }

  close(outcome: Outcome): Release {
    if (this.defects.length === 0) return undefined
    const known = Exit.isFailure(outcome) ? outcome.cause.reasons.filter(Cause.isDieReason) : []
    // By the defect, since Effect copies a reason to annotate it.
    const isNews = ({ defect }: Cause.Die): boolean => !known.some((reason) => Object.is(reason.defect, defect))
    return Effect.suspend(() => {
      const news = this.defects.splice(0).filter(isNews)
      return news.length === 0 ? Effect.void : Effect.failCause(Cause.fromReasons(news))
    })
  }
}
