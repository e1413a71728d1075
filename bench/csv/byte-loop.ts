import { closeSync, openSync, readSync } from "node:fs"
import type { Digest } from "./digest.ts"
import { Hourly } from "./hourly.ts"
import type { Readings } from "./readings.ts"

const [NEWLINE, COMMA, MINUS, POINT, ZERO] = [10, 44, 45, 46, 48]
const SENSOR_AT = "2024-01-01T00:00:00.000Z,sensor-".length
const sensors = Array.from({ length: 100 }, (_, n) => `sensor-${n}`)

/** The limit: a loop that can read the plain layout and nothing else, checks nothing, and makes no string or row. */
export function withByteLoop({ path, header }: Readings): Digest {
  const hourly = new Hourly()
  const bytes = Buffer.allocUnsafe(1 << 18)
  const file = openSync(path, "r")
  for (let position = header.join(",").length + 1; ;) {
    const length = readSync(file, bytes, 0, bytes.length, position)
    if (length === 0) break
    const end = bytes.lastIndexOf(NEWLINE, length - 1) + 1
    addRows(bytes, end, hourly)
    position += end
  }
  closeSync(file)
  return hourly.flush()
}

const pair = (bytes: Buffer, at: number): number => (bytes[at]! - ZERO) * 10 + bytes[at + 1]! - ZERO

function addRows(bytes: Buffer, end: number, hourly: Hourly): void {
  let day = 0
  let midnight = 0
  for (let at = 0; at < end; at++) {
    if (pair(bytes, at + 8) !== day) {
      day = pair(bytes, at + 8)
      midnight = Date.UTC(pair(bytes, at) * 100 + pair(bytes, at + 2), pair(bytes, at + 5) - 1, day)
    }
    const seconds = (pair(bytes, at + 11) * 60 + pair(bytes, at + 14)) * 60 + pair(bytes, at + 17)
    const time = midnight + seconds * 1000 + pair(bytes, at + 20) * 10 + bytes[at + 22]! - ZERO

    let sensor = 0
    for (at += SENSOR_AT; bytes[at] !== COMMA; at++) sensor = sensor * 10 + bytes[at]! - ZERO

    const negative = bytes[++at] === MINUS
    let hundredths = 0
    for (at += Number(negative); bytes[at] !== NEWLINE; at++) {
      if (bytes[at] !== POINT) hundredths = hundredths * 10 + bytes[at]! - ZERO
    }
    hourly.add(time, sensors[sensor]!, hundredths / (negative ? -100 : 100))
  }
}
