// Periods by brute force: read the local clock at every tick, and note where one begins. It shares nothing with the source.

export const MINUTE = 60_000
export const HOUR = 60 * MINUTE
export const DAY = 24 * HOUR
/** Every offset and change of the clock in `ODD_DAYS` is a multiple of this, or shows the same edges as if it were. */
export const TICK = 15 * MINUTE

export const ODD_DAYS = [
  { zone: "UTC", day: "1970-01-01", what: "the epoch" },
  { zone: "+05:45", day: "1903-03-01", what: "a fixed offset, long before 1970" },
  { zone: "Europe/Berlin", day: "2023-03-26", what: "a skipped hour" },
  { zone: "Europe/Berlin", day: "2023-10-29", what: "a repeated hour" },
  { zone: "America/New_York", day: "1967-10-29", what: "a repeated hour before 1970" },
  { zone: "America/Sao_Paulo", day: "2018-11-04", what: "a skipped midnight" },
  { zone: "America/Sao_Paulo", day: "2018-02-18", what: "a clock put back at midnight" },
  { zone: "America/Asuncion", day: "2023-10-01", what: "a month whose first midnight is skipped" },
  { zone: "America/Havana", day: "2020-11-01", what: "a repeated midnight" },
  { zone: "America/Goose_Bay", day: "2009-11-01", what: "a clock put back into the day before" },
  { zone: "Australia/Lord_Howe", day: "2023-04-02", what: "a repeated half hour" },
  { zone: "Australia/Lord_Howe", day: "2023-10-01", what: "a skipped half hour" },
  { zone: "Pacific/Apia", day: "2011-12-30", what: "a skipped day" },
  { zone: "Pacific/Kwajalein", day: "1969-09-30", what: "a repeated day" },
].map((odd) => ({ ...odd, around: Date.parse(odd.day) }))

const clocks = new Map()

/** What the clock shows, as milliseconds from local 1970. */
export function wallClock(zone, time) {
  if (zone === "+05:45") return time + 5.75 * HOUR
  if (!clocks.has(zone)) {
    const format = new Intl.DateTimeFormat("sv-SE", { timeZone: zone, dateStyle: "short", timeStyle: "medium" })
    clocks.set(zone, { format, readings: new Map() })
  }
  const { format, readings } = clocks.get(zone)
  if (!readings.has(time)) readings.set(time, Date.parse(`${format.format(time).replace(" ", "T")}Z`))
  return readings.get(time)
}

export function ticks(from, to) {
  return Array.from({ length: (to - from) / TICK }, (_, i) => from + i * TICK)
}

/** The edges in `(from, to)` of a period that is a number of milliseconds below a day, or a calendar string. */
export function edgesOf(period, { zone, offset = 0 }, from, to) {
  const question = [period, zone, offset, from, to].join()
  if (!answers.has(question)) answers.set(question, scanForEdges(period, zone, offset, from, to))
  return answers.get(question)
}

const answers = new Map()

function scanForEdges(period, zone, offset, from, to) {
  const wall = (time) => wallClock(zone, time) - offset
  if (typeof period === "number") return ticks(from + TICK, to).filter((time) => wall(time) % period === 0)
  const [count, unit] = period.split(/ |s$/)
  const ordinal = (time) => Math.floor(unitsSince1970(unit, new Date(wall(time))) / Number(count))
  let reached = ordinal(from)
  return ticks(from, to).filter((time) => {
    const isNew = ordinal(time) > reached
    if (isNew) reached = ordinal(time)
    return isNew
  })
}

function unitsSince1970(unit, date) {
  const months = (date.getUTCFullYear() - 1970) * 12 + date.getUTCMonth()
  const days = date.getTime() / DAY
  return { day: days, week: (days + 3) / 7, month: months, quarter: months / 3, year: months / 12 }[unit]
}
