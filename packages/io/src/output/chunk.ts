import { DAY } from "@millrace/base"
import * as ascii from "../ascii.ts"

const { COLON, MINUS, POINT, ZERO } = ascii
const UPPER_Z = 0x5a

/** By a number below 100, its two digits as one little-endian word. */
const PAIRS = Uint16Array.from({ length: 100 }, (_, n) => ZERO + Math.floor(n / 10) + ((ZERO + (n % 10)) << 8))
/** `0000` */
const ZEROS = 0x30303030
const MILLION = 1e6
/** Between these, a year has four digits. */
const FIRST_DAY = Date.parse("0000-01-01") / DAY
const LAST_DAY = Date.parse("9999-12-31") / DAY

/** The bytes of an output that have not gone out yet. Numbers and times go straight into them, with no string between. */
export class Chunk {
  bytes: Buffer = Buffer.allocUnsafeSlow(1024)
  length = 0
  private view = new DataView(this.bytes.buffer)
  /** The start of the last time's day, and the bytes of its `2024-03-` and `25T`. */
  private midnight = NaN
  private yearAndMonth = NaN
  private dayOfMonth = 0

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
    const millionths = Math.floor(size * MILLION + 0.5)
    if (!(size < 1e9) || millionths / MILLION !== size || (value === 0 && 1 / value < 0)) return false
    this.reserve(20)
    const { view } = this
    const whole = size >>> 0
    const fraction = (millionths - whole * MILLION) >>> 0
    view.setUint8(this.length, MINUS)
    let at = this.length + Number(value < 0)
    at = whole < 10_000 ? addShort(view, at, whole) : addLong(view, at, whole)
    if (fraction !== 0) {
      const first = (fraction / 10_000) >>> 0
      const rest = (fraction - first * 10_000) >>> 0
      view.setInt32(at, POINT | (PAIRS[first]! << 8), true)
      if (rest === 0) at += 3 - Number(first % 10 === 0)
      else {
        const digits = fourDigits(rest)
        view.setInt32(at + 3, digits, true)
        at += 7 - (Math.clz32(digits ^ ZEROS) >> 3)
      }
    }
    this.length = at
    return true
  }

  /** Adds an instant as `toISOString` writes it, if its year has four digits, and tells whether it did. */
  addTime(time: number): boolean {
    if (!(time >= this.midnight && time < this.midnight + DAY) && !this.turnTo(Math.floor(time / DAY))) return false
    this.reserve(24)
    const { view, length: at } = this
    const millis = (time - this.midnight) >>> 0
    const seconds = (millis / 1000) >>> 0
    const minutes = (millis / 60_000) >>> 0
    const hours = (millis / 3_600_000) >>> 0
    const fraction = (millis - seconds * 1000) >>> 0
    const hundredths = (fraction / 10) >>> 0
    view.setFloat64(at, this.yearAndMonth, true)
    view.setInt32(at + 8, this.dayOfMonth, true)
    view.setInt32(at + 11, PAIRS[hours]! | (COLON << 16), true)
    view.setInt32(at + 14, PAIRS[minutes - hours * 60]! | (COLON << 16), true)
    view.setInt32(at + 17, PAIRS[seconds - minutes * 60]! | (POINT << 16), true)
    view.setInt32(at + 20, PAIRS[hundredths]! | ((ZERO + fraction - hundredths * 10) << 16) | (UPPER_Z << 24), true)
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
    this.midnight = day * DAY
    this.yearAndMonth = text.readDoubleLE(0)
    this.dayOfMonth = text.readIntLE(8, 3)
    return true
  }
}

/** The digits of a number below 10,000, as one little-endian word. */
function fourDigits(number: number): number {
  const hundreds = (number / 100) >>> 0
  return PAIRS[hundreds]! | (PAIRS[number - hundreds * 100]! << 16)
}

/** Writes a number below 10,000, and gives the index after it. A loop that ends here or there would keep the processor guessing. */
function addShort(view: DataView, at: number, number: number): number {
  const zeros = Number(number < 10) + Number(number < 100) + Number(number < 1000)
  view.setInt32(at, fourDigits(number) >> (8 * zeros), true)
  return at + 4 - zeros
}

function addLong(view: DataView, at: number, number: number): number {
  const high = (number / 10_000) >>> 0
  at = high < 10_000 ? addShort(view, at, high) : addLong(view, at, high)
  view.setInt32(at, fourDigits((number - high * 10_000) >>> 0), true)
  return at + 4
}
