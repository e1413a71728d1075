/** Writes runs of up to 32 bits, the most significant first. */
export class BitWriter {
  private words = new Uint32Array(256)
  private length = 0

  /** Writes the low `count` bits of `bits`. */
  write(bits: number, count: number): void {
    if (count === 0) return
    const at = this.length >>> 5
    const used = this.length & 31
    if (at + 1 >= this.words.length) this.grow()
    const atTop = bits << (32 - count)
    this.words[at]! |= atTop >>> used
    if (used + count > 32) this.words[at + 1] = atTop << (32 - used)
    this.length += count
  }

  finish(): Uint32Array {
    return this.words.slice(0, (this.length + 31) >>> 5)
  }

  private grow(): void {
    const words = new Uint32Array(this.words.length * 2)
    words.set(this.words)
    this.words = words
  }
}

export class BitReader {
  private position = 0

  constructor(private readonly words: Uint32Array) {}

  /** The next `count` bits, up to 32, as a number from zero up. */
  read(count: number): number {
    if (count === 0) return 0
    const at = this.position >>> 5
    const used = this.position & 31
    let atTop = this.words[at]! << used
    if (used + count > 32) atTop |= this.words[at + 1]! >>> (32 - used)
    this.position += count
    return atTop >>> (32 - count)
  }
}
