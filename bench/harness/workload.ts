import { readdirSync } from "node:fs"
import type { Measure } from "./measures.ts"

/** One job, and everyone who does it. The default export of a file in workloads/ is found by that file's name. */
export interface Workload<Input = unknown> {
  readonly about: string
  /** How many elements the job has at full scale. Left out where that has no meaning. */
  readonly size?: number
  readonly measure: Measure
  /** Runs once, outside the measured processes, which get the result as JSON. It may leave files in `folder`. */
  input(size: number, folder: string): Input
  /** The others are compared with the first, and must all give its result. */
  readonly contestants: Readonly<Record<string, Contestant<Input>>>
}

export interface Contestant<Input> {
  readonly target?: Target | undefined
  /** Runs other pipelines of `size` elements through the same library, as a real program would have. */
  warmUp?(size: number): unknown
  run(input: Input): unknown
}

/** This contestant costs at least `lead` times what the first does; or the first, at most `within` times this one. */
export type Target = { readonly lead: number } | { readonly within: number }

/** Only there to infer `Input`. */
export const workload = <Input>(definition: Workload<Input>): Workload<Input> => definition

const folder = new URL("../workloads/", import.meta.url)

export const workloadNames = (): Array<string> =>
  readdirSync(folder)
    .map((file) => file.replace(/\.js$/, ""))
    .toSorted()

export const workloadUrl = (name: string): string => new URL(`${name}.js`, folder).href

export const loadWorkload = async (url: string): Promise<Workload> => (await import(url)).default
