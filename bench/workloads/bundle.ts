import { fileURLToPath } from "node:url"
import { buildSync } from "esbuild"
import { codeSize } from "../harness/measures.ts"
import { workload } from "../harness/workload.ts"

function minified(contents: string): string {
  const stdin = { contents, resolveDir: fileURLToPath(new URL(".", import.meta.url)) }
  // An empty tsconfig, or the workspace's paths would lead to the source instead of what users install.
  const options = { stdin, tsconfigRaw: {}, bundle: true, minify: true, format: "esm", write: false } as const
  return buildSync(options).outputFiles[0]!.text
}

const withMillrace = `
  import { Stream } from "millrace"

  export default await Stream.range(1, 10).map((n) => n * 3).filter((n) => n % 2 === 0).toArray()
`

const withEffect = `
  import * as Effect from "effect/Effect"
  import * as Stream from "effect/Stream"

  const evens = Stream.range(1, 10).pipe(Stream.map((n) => n * 3), Stream.filter((n) => n % 2 === 0))
  export default await Effect.runPromise(Stream.runCollect(evens))
`

export default workload({
  about: "a small program, bundled for a browser and minified by esbuild",
  measure: codeSize,
  input: () => null,
  contestants: {
    Millrace: { run: () => minified(withMillrace) },
    Effect: { run: () => minified(withEffect) },
  },
})
