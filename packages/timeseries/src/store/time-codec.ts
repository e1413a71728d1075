import type { BitReader, BitWriter } from "./bits.ts"
import { readDoubles, writeDoubles } from "./xor-codec.ts"

// Regular times have a constant step, so what is written is how each step differs from the last: a 0 for not at all,
// or else a 1, two bits that choose a width, the sign, and the size in that width. Times that this cannot hold exactly
// are written as any other doubles.

const WIDTHS = [5, 12, 24, 53]
const LIMITS = WIDTHS.map((width) => 2 ** width)
const WORD = 2 ** 32

/** The steps between such times, and their differences, are whole numbers that a double holds exactly. */
const isPlain = (time: number): boolean => Number.isInteger(time) && Math.abs(time) < 2 ** 50 && !Object.is(time, -0)

export function writeTimes(out: BitWriter, times: Float64Array): void {
  const plain = times.every(isPlain)
  out.write(Number(plain), 1)
  if (!plain) return writeDoubles(out, times)
  writeWhole(out, times[0]!)
  let step = 0
  for (let i = 1; i < times.length; i++) {
    const next = times[i]! - times[i - 1]!
    writeWhole(out, next - step)
    step = next
  }
}

export function readTimes(input: BitReader, into: Float64Array): void {
  if (input.read(1) === 0) return readDoubles(input, into)
  into[0] = readWhole(input)
  let step = 0
  for (let i = 1; i < into.length; i++) {
    step += readWhole(input)
    into[i] = into[i - 1]! + step
  }
}

function writeWhole(out: BitWriter, n: number): void {
  if (n === 0) return out.write(0, 1)
  const size = Math.abs(n)
  const choice = LIMITS.findIndex((limit) => size < limit)
  const width = WIDTHS[choice]!
  out.write(0b100 | choice, 3)
  out.write(Number(n < 0), 1)
  if (width > 32) out.write(Math.floor(size / WORD), width - 32)
  out.write(size % WORD, Math.min(width, 32))
}

function readWhole(input: BitReader): number {
  if (input.read(1) === 0) return 0
  const width = WIDTHS[input.read(2)]!
  const sign = input.read(1) === 1 ? -1 : 1
  return sign * (width > 32 ? input.read(width - 32) * WORD + input.read(32) : input.read(width))
}
