// The queries of NEXMark, numbered as in Apache Beam and Flink. Their tests have each of them in SQL.
import { Collector } from "millrace"
import { Events, Window } from "millrace/timeseries"
import { DISORDER as grace, type Event, LONGEST_AUCTION } from "./events.ts"
import { join, type Rows } from "./rows.ts"

export type Query = (events: Rows<Event>) => Rows<object>

const people = (events: Rows<Event>) => events.filter((event) => event.kind === "person")
const auctions = (events: Rows<Event>) => events.filter((event) => event.kind === "auction")
const bids = (events: Rows<Event>) => events.filter((event) => event.kind === "bid")

const time = (event: { readonly time: number }): number => event.time
const periodOf = (event: Event): number => event.time - (event.time % 10_000)

/** Pass through: every bid. */
const q0: Query = (events) => bids(events).map(({ auction, bidder, price, time }) => ({ auction, bidder, price, time }))

/** Currency conversion: every bid, in euros. */
const q1: Query = (events) =>
  bids(events).map(({ auction, bidder, price, time }) => ({ auction, bidder, price: 0.908 * price, time }))

/** Selection: the bids on a few auctions. */
const q2: Query = (events) =>
  bids(events)
    .filter((bid) => bid.auction % 123 === 0)
    .map(({ auction, price }) => ({ auction, price }))

/** Local item suggestion: who sells in category 10 from Oregon, Idaho or California? It holds both sides for good. */
const q3: Query = (events) =>
  join(
    people(events).filter((person) => ["OR", "ID", "CA"].includes(person.state)),
    auctions(events).filter((auction) => auction.category === 10),
    {
      left: { key: (person) => person.id, time },
      right: { key: (auction) => auction.seller, time },
      from: -Infinity,
      to: Infinity,
      grace,
    },
  ).map(([{ name, city, state }, { id }]) => ({ name, city, state, auction: id }))

/** Average price for a category: the new average, each time that an auction closes. */
const q4: Query = (events) =>
  sales(events).mapAccumByKey({
    key: (sale) => sale.category,
    initial: () => ({ sum: 0, count: 0 }),
    step: (before, { category, price, expires }) => {
      const [sum, count] = [before.sum + price, before.count + 1]
      return [{ sum, count }, [{ category, average: sum / count, time: expires }]]
    },
  })

/** Hot items: every two seconds, the auctions with the most bids in the last ten. */
const q5: Query = (events) =>
  bids(events)
    .through(
      Window.aggregate({
        window: Window.sliding("10 seconds", "2 seconds"),
        key: (bid) => bid.auction,
        collect: Collector.count(),
        time: (bid) => bid.time,
        grace,
      }),
    )
    .map(({ key, start, value }) => ({ auction: key, bids: value, start }))
    .through(
      Window.aggregate({
        window: Window.tumbling("2 seconds"),
        time: (count) => count.start,
        collect: highest((count) => count.bids),
      }),
    )
    .flatMap(({ value }) => value)

/** Average selling price by seller: over the seller's last ten sales, each time that an auction closes. */
const q6: Query = (events) =>
  sales(events).mapAccumByKey({
    key: (sale) => sale.seller,
    initial: (): Array<number> => [],
    step: (before, { seller, price, expires }) => {
      const prices = [...before.slice(-9), price]
      return [prices, [{ seller, average: Collector.mean().collect(prices), time: expires }]]
    },
  })

/** Highest bid: of each ten seconds. */
const q7: Query = (events) =>
  bids(events)
    .through(
      Window.aggregate({ window: Window.tumbling("10 seconds"), collect: highest((bid) => bid.price), time, grace }),
    )
    .flatMap(({ value }) => value)
    .map(({ auction, bidder, price, time }) => ({ auction, bidder, price, time }))

/** Monitor new users: who signed up and opened an auction in the same period of ten seconds? */
const q8: Query = (events) =>
  join(people(events), auctions(events), {
    left: { key: (person) => [person.id, periodOf(person)], time },
    right: { key: (auction) => [auction.seller, periodOf(auction)], time },
    from: "-10 seconds",
    to: "10 seconds",
    grace,
  })
    .map(([person]) => ({ id: person.id, name: person.name, start: periodOf(person) }))
    .through(Events.distinct({ key: (seller) => seller.id, time: (seller) => seller.start, within: "10 seconds" }))

/** User sessions: how many bids someone made before a pause of ten seconds. */
const q11: Query = (events) =>
  bids(events)
    .through(
      Window.aggregate({
        window: Window.session("10 seconds"),
        key: (bid) => bid.bidder,
        collect: Collector.count(),
        time: (bid) => bid.time,
        grace,
      }),
    )
    .map(({ key, value, start, end }) => ({ bidder: key, bids: value, start, end }))

const labels = new Map(Array.from({ length: 10_000 }, (_, key) => [key, `label ${key}`]))

/** Bounded side input join: every bid, with a value from a table that never changes. */
const q13: Query = (events) =>
  bids(events).map(({ auction, bidder, price, time }) => {
    return { auction, bidder, price, time, label: labels.get(auction % 10_000) }
  })

export const queries = { q0, q1, q2, q3, q4, q5, q6, q7, q8, q11, q13 }

interface Sale {
  readonly seller: number
  readonly category: number
  readonly expires: number
  readonly price: number
}

/** Each auction that had a bid while it was open, with the highest one, in order of closing. */
function sales(events: Rows<Event>): Rows<Sale> {
  return join(auctions(events), bids(events), {
    left: { key: (auction) => auction.id, time },
    right: { key: (bid) => bid.auction, time },
    from: 0,
    to: LONGEST_AUCTION,
    grace,
  })
    .filter(([auction, bid]) => bid.time <= auction.expires)
    .through(
      Events.process({
        key: ([auction]) => auction.id,
        time: ([, bid]) => bid.time,
        initial: (): Sale => ({ seller: 0, category: 0, expires: 0, price: 0 }),
        step: (best, [{ seller, category, expires }, { price }]) => [
          price > best.price ? { seller, category, expires, price } : best,
          [],
        ],
        // A timer fires before the events of its time, and a bid in the last millisecond still counts.
        due: (sale) => sale.expires + 1,
        onDue: (sale) => [undefined, [sale]],
      }),
    )
}

/** All the values that share the highest score. `Collector.maxBy` would keep only one of them. */
function highest<A>(score: (a: A) => number): Collector<A, Array<A>> {
  return Collector.make({
    initial: (): Array<A> => [],
    step: (best, a: A) => {
      const lead = best.length === 0 ? 1 : score(a) - score(best[0]!)
      return lead > 0 ? [a] : lead === 0 ? [...best, a] : best
    },
  })
}
