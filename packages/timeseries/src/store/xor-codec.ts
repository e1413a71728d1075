import type { BitReader, BitWriter } from "./bits.ts"

// Neighbouring doubles share their sign, exponent and first digits, and round ones end in zeros, so the XOR of two is
// a short run of bits among zeros. The scheme is that of Facebook's Gorilla. Each XOR is written as:
//
//   0                              nothing changed
//   1 0 <run>                      the run lies within the frame of the last one
//   1 1 <skip> <width - 1> <run>   a new frame, in six bits each
//
// The doubles are handled as pairs of words and never as numbers, which keeps even the payload of a NaN.

const HIGH = new Uint32Array(Float64Array.of(1).buffer)[0] === 0 ? 1 : 0
const LOW = 1 - HIGH
const NEW_FRAME_COST = 12

const wordsOf = (doubles: Float64Array): Uint32Array =>
  new Uint32Array(doubles.buffer, doubles.byteOffset, doubles.length * 2)

const trailingZeros = (word: number): number => (word === 0 ? 32 : 31 - Math.clz32(word & -word))

/** A run of bits within 64, split between the two words. */
class Frame {
  readonly highBits: number
  readonly highShift: number
  readonly lowBits: number
  readonly lowShift: number

  constructor(
    readonly skip: number,
    readonly width: number,
  ) {
    const end = skip + width
    this.highBits = Math.max(0, Math.min(end, 32) - skip)
    this.highShift = Math.max(0, 32 - end)
    this.lowBits = width - this.highBits
    this.lowShift = 64 - end
  }

  /** A frame that is far too wide would go on costing more than a new one does once. */
  suits(skip: number, width: number): boolean {
    return skip >= this.skip && skip + width <= this.skip + this.width && this.width - width <= NEW_FRAME_COST
  }
}

export function writeDoubles(out: BitWriter, doubles: Float64Array): void {
  const words = wordsOf(doubles)
  let frame = new Frame(0, 0)
  for (let at = 0; at < words.length; at += 2) {
    const high = words[at + HIGH]! ^ (at === 0 ? 0 : words[at - 2 + HIGH]!)
    const low = words[at + LOW]! ^ (at === 0 ? 0 : words[at - 2 + LOW]!)
    if (high === 0 && low === 0) {
      out.write(0b0, 1)
      continue
    }
    const skip = high === 0 ? 32 + Math.clz32(low) : Math.clz32(high)
    const width = 64 - skip - (low === 0 ? 32 + trailingZeros(high) : trailingZeros(low))
    if (frame.suits(skip, width)) out.write(0b10, 2)
    else {
      frame = new Frame(skip, width)
      out.write(0b11, 2)
      out.write(skip, 6)
      out.write(width - 1, 6)
    }
    out.write(high >>> frame.highShift, frame.highBits)
    out.write(low >>> frame.lowShift, frame.lowBits)
  }
}

export function readDoubles(input: BitReader, into: Float64Array): void {
  const words = wordsOf(into)
  let frame = new Frame(0, 0)
  let high = 0
  let low = 0
  for (let at = 0; at < words.length; at += 2) {
    if (input.read(1) === 1) {
      if (input.read(1) === 1) frame = new Frame(input.read(6), input.read(6) + 1)
      high ^= input.read(frame.highBits) << frame.highShift
      low ^= input.read(frame.lowBits) << frame.lowShift
    }
    words[at + HIGH] = high
    words[at + LOW] = low
  }
}
