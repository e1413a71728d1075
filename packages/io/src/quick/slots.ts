import * as protocol from "./protocol.ts"

const { END, MARK, SLOT_BYTES, START, WIDTH } = protocol
const VALUES = SLOT_BYTES / 8
const FIELDS = SLOT_BYTES / 2

/** A reader's copy of the slots that the kernel has filled for it. */
export class Slots {
  count = 0
  private bytes = new Uint8Array(0)
  private values = new Float64Array(0)
  private fields = new Uint16Array(0)
  /** Where the scanned piece begins in the reader's text. */
  private origin = 0

  copy(filled: Uint8Array, origin: number): void {
    if (filled.length > this.bytes.length) {
      this.bytes = new Uint8Array(2 * filled.length)
      this.values = new Float64Array(this.bytes.buffer)
      this.fields = new Uint16Array(this.bytes.buffer)
    }
    this.bytes.set(filled)
    this.count = filled.length / SLOT_BYTES
    this.origin = origin
  }

  /** Sets `count` to zero, and no more. */
  clear(): void {
    this.count = 0
  }

  value(slot: number): number {
    return this.values[slot * VALUES]!
  }

  start(slot: number): number {
    return this.origin + this.fields[slot * FIELDS + (START >> 1)]!
  }

  end(slot: number): number {
    return this.origin + this.fields[slot * FIELDS + (END >> 1)]!
  }

  mark(slot: number): number {
    return this.fields[slot * FIELDS + (MARK >> 1)]!
  }

  width(heading: number): number {
    return this.fields[heading * FIELDS + (WIDTH >> 1)]!
  }
}
