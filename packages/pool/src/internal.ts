export { Deque } from "./deque.ts"
export { stopwatch } from "./stopwatch.ts"
