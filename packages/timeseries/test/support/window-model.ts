// `Window.aggregate` by brute force: keep every event, and after each one look at every window there could be.

/**
 * Gives the results and the late events, each with `after`: how many events had been read when it was due. `shape` is
 * `{ gap }`, or `{ windows }` with every window that an event could be in. Each `value` lists its events' ids.
 */
export function modelWindows(events, shape, { grace = 0, watermark = "global", maxJump = Infinity, empty = false }) {
  const counted = []
  const results = new Map()
  const late = []
  const clocks = new Map()
  let after = 0

  const clockOf = (key) => {
    const owner = watermark === "global" ? "all" : key
    if (!clocks.has(owner)) clocks.set(owner, { latest: -Infinity })
    return clocks.get(owner)
  }

  const emitClosed = (ended) => {
    for (const key of new Set(counted.map((event) => event.key))) {
      const own = counted.filter((event) => event.key === key)
      for (const window of shape.gap ? sessionsOf(own, shape.gap) : filled(own, shape.windows, empty)) {
        const name = `${key} ${window.start}`
        const isClosed = ended || window.end <= clockOf(key).latest - grace
        if (isClosed) results.set(name, { key, ...window, after: results.get(name)?.after ?? after })
      }
    }
  }

  const admit = (event) => {
    const clock = clockOf(event.key)
    const mark = clock.latest - grace
    const isLate = shape.gap ? event.time < mark : shape.windows.some((w) => holds(w, event) && w.end <= mark)
    if (isLate) return late.push({ id: event.id, reason: "late", after })
    counted.push(event)
    clock.latest = Math.max(clock.latest, event.time)
    emitClosed(false)
  }

  for (const event of events) {
    after++
    const clock = clockOf(event.key)
    const { held } = clock
    clock.held = undefined
    if (held && Math.abs(event.time - held.time) <= maxJump) {
      admit(held)
      admit(event)
      continue
    }
    if (held) late.push({ id: held.id, reason: "jump", after })
    if (clock.latest > -Infinity && event.time - clock.latest >= maxJump) clock.held = event
    else admit(event)
  }
  after = Infinity
  for (const { held } of clocks.values()) if (held) late.push({ id: held.id, reason: "jump", after })
  emitClosed(true)
  return { results: [...results.values()], late }
}

const holds = ({ start, end }, { time }) => start <= time && time < end
const idsIn = (window, events) => events.filter((event) => holds(window, event)).map(({ id }) => id)

function filled(events, windows, empty) {
  const all = windows.map((window) => ({ ...window, value: idsIn(window, events) }))
  const hasEvents = ({ value }) => value.length > 0
  if (!empty) return all.filter(hasEvents)
  return all
    .slice(all.findIndex(hasEvents), all.findLastIndex(hasEvents) + 1)
    .map((window) => (hasEvents(window) ? window : { ...window, empty: true }))
}

function sessionsOf(events, gap) {
  const sessions = []
  for (const { time } of events.toSorted((a, b) => a.time - b.time)) {
    if (sessions.length > 0 && time < sessions.at(-1).end) sessions.at(-1).end = time + gap
    else sessions.push({ start: time, end: time + gap })
  }
  return sessions.map((session) => ({ ...session, value: idsIn(session, events) }))
}
