import * as Console from "effect/Console"
import type * as Duration from "effect/Duration"
import * as Schedule from "effect/Schedule"
import * as Schema from "effect/Schema"
import type { Stream } from "millrace"
import { Ws } from "millrace/io"
import { Series } from "millrace/timeseries"
import { REPLAY } from "./feed.ts"
import { Trade } from "./market.ts"

export interface Quote {
  readonly symbol: string
  readonly time: number
  readonly price: number
}

/** The price of each symbol at every third second, from a feed that drops and then repeats itself. */
export function quotes(feed: string, pause: Duration.Input = "1 second"): Stream<Quote, Error> {
  return Ws.messages(feed)
    .failAfterIdle("30 seconds")
    .tapError(() => Console.error("The feed dropped. Reconnecting."))
    .retry(Schedule.spaced(pause))
    .decode(Schema.fromJsonString(Trade))
    .distinct({ key: ({ id }) => id, capacity: 2 * REPLAY })
    .map(({ symbol, time, price }) => ({ symbol, time, value: price }))
    .through(Series.align("3 seconds", { key: ({ symbol }) => symbol, method: "previous", maxGap: "5 minutes" }))
    .map(({ key, time, value }) => ({ symbol: key, time, price: value }))
}
