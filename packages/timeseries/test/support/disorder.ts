/** `count` numbers in `[0, 1)`, the same for the same seed. */
export function randoms(count, seed) {
  let state = seed
  return Array.from({ length: count }, () => (state = (Math.imul(state, 1_664_525) + 1_013_904_223) >>> 0) / 2 ** 32)
}

/** The events as they arrive if each is delayed by up to `grace`. */
export function shuffledWithin(events, grace, seed) {
  const delays = randoms(events.length, seed)
  return events
    .map((event, i) => ({ event, arrival: event.time + delays[i] * grace }))
    .toSorted((a, b) => a.arrival - b.arrival)
    .map(({ event }) => event)
}
