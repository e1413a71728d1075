import { putNumber, putPlain, putTime, VALUE_BYTES } from "./put.ts"

/** The bytes of an output that have not gone out yet. */
export class Chunk {
  bytes: Buffer = Buffer.allocUnsafeSlow(1024)
  view: DataView = new DataView(this.bytes.buffer)
  length = 0

  /** Makes room for `count` more bytes, which may replace `bytes` and `view`. */
  reserve(count: number): void {
    if (this.length + count > this.bytes.length) this.grow(count)
  }

  /** All that it holds, which it then forgets. The bytes are valid until more are added. */
  lend(): Buffer {
    const lent = this.bytes.subarray(0, this.length)
    this.length = 0
    return lent
  }

  /** As `lend`, but a copy. */
  take(): Buffer {
    return Buffer.from(this.lend())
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

  // These add what the functions of `put.ts` take, and tell whether they did.

  addPlain(text: string, isPlain: Uint8Array): boolean {
    this.reserve(text.length)
    return this.extendTo(putPlain(this.view, this.length, text, isPlain))
  }

  addNumber(value: number): boolean {
    this.reserve(VALUE_BYTES)
    return this.extendTo(putNumber(this.view, this.length, value))
  }

  addTime(time: number): boolean {
    this.reserve(VALUE_BYTES)
    return this.extendTo(putTime(this.view, this.length, time))
  }

  private extendTo(end: number): boolean {
    if (end >= 0) this.length = end
    return end >= 0
  }

  private grow(count: number): void {
    const { bytes } = this
    this.bytes = Buffer.allocUnsafeSlow(2 * (this.length + count))
    this.view = new DataView(this.bytes.buffer)
    bytes.copy(this.bytes, 0, 0, this.length)
  }
}
