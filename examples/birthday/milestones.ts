import { Stream, type UnsortedError } from "millrace"
import { after, DAY, type Day, spansBetween } from "./calendar.ts"
import { byName, matching, type Person } from "./people.ts"
import { type Period, PERIODS } from "./periods.ts"
import type { Selection } from "./selection.ts"

export interface Milestone {
  readonly day: Day
  readonly name: string
  readonly occasion: string
}

const inOrder = (a: Milestone, b: Milestone): number =>
  a.day - b.day || byName(a, b) || a.occasion.localeCompare(b.occasion, "en")

/** One person's milestones of one period, from a day on, for ever. */
function milestones({ name, born }: Person, period: Period, from: Day): Stream<Milestone> {
  if (!born.hasYear && period !== PERIODS.y) return Stream.empty
  const occasion = (count: number) => (!born.hasYear ? "birthday" : count === 0 ? "born" : period.age(count))
  // Each counts from the birth, not from the one before, or 29 February would become 1 March for good.
  return Stream.range(spansBetween(born.day, from, period), Infinity)
    .map((count) => ({ day: after(born.day, period, count), name, occasion: occasion(count) }))
    .dropWhile(({ day }) => day < from)
}

/** An endless stream for each person and period, merged into one. Only what is read is ever worked out. */
export function upcoming(people: ReadonlyArray<Person>, selection: Selection): Stream<Milestone, UnsortedError> {
  const { from, days, periods, query } = selection
  const streams = matching(people, query).flatMap((person) => periods.map((period) => milestones(person, period, from)))
  return Stream.mergeSorted(streams, inOrder)
    .changes()
    .takeWhile(({ day }) => day < from + days * DAY)
}
