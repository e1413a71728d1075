// The measured process: one contestant, one sample.
import { loadWorkload } from "./workload.ts"

export interface Turn {
  readonly url: string
  readonly name: string
  readonly input: unknown
  readonly warmUpSize: number
}

const { url, name, input, warmUpSize }: Turn = JSON.parse(process.argv[2]!)
const { contestants, measure } = await loadWorkload(url)
const contestant = contestants[name]!

await contestant.warmUp?.(warmUpSize)
console.log(JSON.stringify(await measure.take(() => contestant.run(input))))
