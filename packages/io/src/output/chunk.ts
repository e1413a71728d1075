import { DAY } from "@millrace/base"
import * as ascii from "../ascii.ts"

const { COLON, MINUS, POINT, ZERO } = ascii
const UPPER_Z = 0x5a

/** By a number below 100, its two digits as one little-endian word. */
const PAIRS = Uint16Array.from({ length: 100 }, (_, n) => ZERO + Math.floor(n / 10) + ((ZERO + (n % 10)) << 8))
const MILLION = 1e6
/** Between these, a year has four digits. */
const FIRST_DAY = Date.parse("0000-01-01") / DAY
const LAST_DAY = Date.parse("9999-12-31") / DAY

/** The bytes of an output that have not gone out yet. Numbers and times go straight into them, with no string between. */
export class Chunk {
  bytes: Buffer = Buffer.allocUnsafeSlow(1024)
  length = 0
  private view = new DataView(this.bytes.buffer)
  /** The day of the last time, and its `2024-03-25T` as three words. */
  private day = NaN
  private readonly date = new Int32Array(3)

  /** Makes room for `count` more bytes. */
  reserve(count: number): void {
    if (this.length + count > this.bytes.length) this.grow(count)
  }

  /** A copy of all that it holds, which it then forgets. */
  take(): Buffer {
    const taken = Buffer.from(this.bytes.subarray(0, this.length))
    this.length = 0
    return taken
  }

  addByte(byte: number): void {
    this.reserve(1)
    this.bytes[this.length++] = byte
  }

  addBytes(bytes: Uint8Array): void {
    this.reserve(bytes.length)
    this.bytes.set(bytes, this.length)
    this.length += bytes.length
  }

  addText(text: string): void {
    this.reserve(text.length < 4096 ? 3 * text.length : Buffer.byteLength(text))
    this.length += this.bytes.write(text, this.length)
  }

  /** Adds text that has only the ASCII characters that `isPlain` marks, and tells whether it did. */
  addPlain(text: string, isPlain: Uint8Array): boolean {
    this.reserve(text.length)
    const { bytes, length } = this
    for (let n = 0; n < text.length; n++) {
      const code = text.charCodeAt(n)
      if (code >= 0x80 || isPlain[code] === 0) return false
      bytes[length + n] = code
    }
    this.length += text.length
    return true
  }

  /**
   * Adds a number as `String` writes it, if it has at most nine digits before the point and six after, and tells whether
   * it did. No two decimals of fifteen digits are the same double, so this one is the shortest.
   */
  addNumber(value: number): boolean {
    const size = Math.abs(value)
    const millionths = Math.round(size * MILLION)
    if (!(size < 1e9) || millionths / MILLION !== size || (value === 0 && 1 / value < 0)) return false
    this.reserve(18)
    const { bytes, view } = this
    let at = this.length
    if (value < 0) bytes[at++] = MINUS
    let whole = size | 0
    const fraction = (millionths - whole * MILLION) | 0
    for (let power = 10; power <= whole; power *= 10) at++
    for (let place = at++; ; place--) {
      const tenth = (whole / 10) | 0
      bytes[place] = ZERO + whole - tenth * 10
      if ((whole = tenth) === 0) break
    }
    if (fraction !== 0) {
      bytes[at] = POINT
      view.setUint16(at + 1, PAIRS[(fraction / 10_000) | 0]!, true)
      view.setUint16(at + 3, PAIRS[((fraction / 100) | 0) % 100]!, true)
      view.setUint16(at + 5, PAIRS[fraction % 100]!, true)
      for (at += 7; bytes[at - 1] === ZERO;) at--
    }
    this.length = at
    return true
  }

  /** Adds an instant as `toISOString` writes it, if its year has four digits, and tells whether it did. */
  addTime(time: number): boolean {
    const day = Math.floor(time / DAY)
    if (day !== this.day && !this.turnTo(day)) return false
    this.reserve(24)
    const { bytes, view, date, length: at } = this
    const millis = (time - day * DAY) | 0
    const seconds = (millis / 1000) | 0
    const minutes = (seconds / 60) | 0
    const fraction = millis - seconds * 1000
    view.setInt32(at, date[0]!, true)
    view.setInt32(at + 4, date[1]!, true)
    view.setInt32(at + 8, date[2]!, true)
    view.setUint16(at + 11, PAIRS[(minutes / 60) | 0]!, true)
    bytes[at + 13] = bytes[at + 16] = COLON
    view.setUint16(at + 14, PAIRS[minutes % 60]!, true)
    view.setUint16(at + 17, PAIRS[seconds % 60]!, true)
    bytes[at + 19] = POINT
    view.setUint16(at + 20, PAIRS[(fraction / 10) | 0]!, true)
    bytes[at + 22] = ZERO + (fraction % 10)
    bytes[at + 23] = UPPER_Z
    this.length = at + 24
    return true
  }

  private grow(count: number): void {
    const { bytes } = this
    this.bytes = Buffer.allocUnsafeSlow(2 * (this.length + count))
    this.view = new DataView(this.bytes.buffer)
    bytes.copy(this.bytes, 0, 0, this.length)
  }

  private turnTo(day: number): boolean {
    if (!(day >= FIRST_DAY && day <= LAST_DAY)) return false
    const text = Buffer.from(new Date(day * DAY).toISOString())
    this.date.set([text.readInt32LE(0), text.readInt32LE(4), text.readInt32LE(8)])
    this.day = day
    return true
  }
}
