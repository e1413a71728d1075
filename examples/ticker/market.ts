import * as Effect from "effect/Effect"
import * as Schema from "effect/Schema"
import { Stream } from "millrace"

export const Trade = Schema.Struct({ id: Schema.Int, symbol: Schema.String, time: Schema.Finite, price: Schema.Finite })
export type Trade = typeof Trade.Type

/** The market opened this long ago, so that a chart has something to show at once. */
const HEAD_START_MS = 120_000

/** Made-up trades at uneven moments, four a second on average. Each price walks at random. */
export function market(symbols: ReadonlyArray<string>): Stream<Trade> {
  const anyOf = () => symbols[Math.floor(Math.random() * symbols.length)]!
  return Stream.suspend(() =>
    Stream.iterate(Date.now() - HEAD_START_MS, (time) => time + Math.ceil(500 * Math.random())),
  )
    .map((time, id) => ({ id, symbol: anyOf(), time }))
    .mapAccumByKey({
      key: ({ symbol }) => symbol,
      initial: () => 50 + 200 * Math.random(),
      step: (last, trade) => {
        const price = last * (1 + (Math.random() - 0.5) / 200)
        return [price, [{ ...trade, price: Number(price.toFixed(2)) }]]
      },
    })
    .tap(({ time }) => (time > Date.now() ? Effect.sleep(time - Date.now()) : Effect.void))
}
