// Runs every operator on some input and on ten times as much, in one process. It needs --expose-gc.
import * as Effect from "effect/Effect"
import { runPromise, Stream } from "millrace"
import { markdownTable } from "../harness/report.ts"
import { holdingAll, operators, type Use } from "./operators.ts"

const size = Math.ceil(50_000 * Number(process.argv[2]))
const rounds = Number(process.argv[3])

/** Ten times the input may cost this many times as much: some more than ten, for caches, sorting and noise. */
const MOST_TIME_GROWTH = 20
/** Less than any operator that kept its elements could get by on. */
const MOST_BYTES_PER_ELEMENT = 2

function run(use: Use, input: Stream<number>, n: number): Promise<unknown> {
  const job = use(input, n)
  return runPromise(Effect.isEffect(job) ? job : job.runDrain())
}

async function leastTime(use: Use, n: number): Promise<number> {
  let least = Infinity
  for (let round = 0; round < rounds; round++) {
    const start = performance.now()
    await run(use, Stream.range(1, n), n)
    least = Math.min(least, performance.now() - start)
  }
  return least
}

/** What the heap gains for each element, between the first tenth of a run and its last element. */
async function heapGrowth(use: Use, n: number): Promise<number> {
  const sizes: Array<number> = []
  const probed = Stream.range(1, n).map((position) => {
    if (position === n / 10 || position === n) {
      globalThis.gc!()
      sizes.push(process.memoryUsage().heapUsed)
    }
    return position
  })
  await run(use, probed, n)
  if (sizes.length !== 2) throw new Error("An operator did not read its input exactly once.")
  return (sizes[1]! - sizes[0]!) / (n * 0.9)
}

const rows: Array<Array<string>> = []
for (const [name, use] of Object.entries(operators)) {
  await leastTime(use, size)
  const [small, large] = [await leastTime(use, size), await leastTime(use, size * 10)]
  const bytes = await heapGrowth(use, size * 10)
  const met = large / small <= MOST_TIME_GROWTH && (bytes <= MOST_BYTES_PER_ELEMENT || holdingAll.includes(name))
  const figures = [((large * 1e5) / size).toFixed(0), `${(large / small).toFixed(1)}x`, bytes.toFixed(1)]
  rows.push([name, ...figures, met ? "met" : "MISSED"])
}

console.log(`scaling: each operator on ${size.toLocaleString("en")} elements, and on ten times as many\n`)
console.log(markdownTable(["operator", "ns an element", "time grows", "bytes kept an element", "target"], rows))
