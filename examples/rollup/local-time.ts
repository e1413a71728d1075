/** The shortest form that shows all of `instants` in `zone`. A time comes with its offset, since hours can repeat. */
export function localFormat(instants: ReadonlyArray<Date>, zone: string): (instant: Date) => string {
  const offsetAt = offsetsIn(zone)
  const local = (instant: Date): string => new Date(+instant + toMillis(offsetAt(instant))).toISOString().slice(0, -1)
  const needless = ["T00:00:00.000", ":00.000", ".000"].find((end) => instants.every((at) => local(at).endsWith(end)))
  return (instant) => {
    const text = local(instant).slice(0, needless ? -needless.length : undefined)
    return text.includes("T") ? `${text.replace("T", " ")} ${offsetAt(instant)}` : text
  }
}

function offsetsIn(zone: string): (instant: Date) => string {
  // Node 20's Intl does not take an offset for a zone.
  if (/^[+-]/.test(zone)) return () => zone
  const { format } = new Intl.DateTimeFormat("en", { timeZone: zone, timeZoneName: "longOffset" })
  return (instant) => format(instant).split("GMT")[1] || "+00:00"
}

function toMillis(offset: string): number {
  const [hours = 0, minutes = 0, seconds = 0] = offset.match(/\d\d/g)!.map(Number)
  return (offset.startsWith("+") ? 1000 : -1000) * ((hours * 60 + minutes) * 60 + seconds)
}
