export { Deque } from "./deque.ts"
export { stopwatch } from "./stopwatch.ts"
export { checkRate, Limiter, NANOSECOND } from "./rate.ts"
export { Line } from "./line.ts"
