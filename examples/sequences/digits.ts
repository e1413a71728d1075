import { Stream } from "millrace"

function sumOfDigits(n: number, weigh: (digit: number) => number): number {
  let sum = 0
  for (let rest = n; rest > 0; rest = Math.floor(rest / 10)) sum += weigh(rest % 10)
  return sum
}

const square = (digit: number): number => digit * digit
const itself = (digit: number): number => digit

// Every number ends up at 1, or in the one other cycle, which passes through 4.
const isHappy = (n: number): boolean => n === 1 || (n !== 4 && isHappy(sumOfDigits(n, square)))

/** The numbers that reach 1 when the squares of their digits are summed again and again. */
export const happy: Stream<number> = Stream.range(1, Infinity).filter(isHappy)

/** The numbers that the sum of their digits divides. */
export const harshad: Stream<number> = Stream.range(1, Infinity).filter((n) => n % sumOfDigits(n, itself) === 0)
