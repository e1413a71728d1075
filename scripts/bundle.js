// Joins the compiled modules in dist/ into a few files. Node takes about as long to find and link a module as to run
// it, so hundreds of small ones would make importing the library half as slow again. The declarations stay as they are.
import { mkdirSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs"
import { dirname, isAbsolute, join } from "node:path"
import { rolldown } from "rolldown"
import { root } from "./workspace.js"

const dist = join(root, "dist")
/** @type {{ exports: Record<string, string> }} */
const { exports } = JSON.parse(readFileSync(join(root, "package.json"), "utf8"))
// A thread finds its entry beside the file that starts it.
const entries = [...Object.values(exports), "./dist/packages/threads/src/worker.js"]
  .filter((file) => file.endsWith(".js"))
  .map((file) => [file.slice("./dist/".length, -".js".length), join(root, file)])

const bundle = await rolldown({
  cwd: dist,
  input: Object.fromEntries(entries),
  external: (id) => !id.startsWith(".") && !isAbsolute(id),
  platform: "neutral",
  tsconfig: false,
})
// Left alone, Rolldown makes a file for each set of entries that share code, and Node resolves Effect anew in each file.
/** @type {Array<import("rolldown").CodeSplittingGroup>} */
const groups = [
  // Zones stay apart, since they load Effect's `DateTime`.
  { name: "base", test: /packages.(base(?!.*zone\.js)|resource|pool).src/ },
  { name: "stream", test: /packages.stream.src/ },
  { name: "zone", test: /packages.base.*zone\.js/ },
  { name: "io", test: /packages.io.src/, tags: ["$initial"] },
]
const { output } = await bundle.generate({
  chunkFileNames: "shared/[name].js",
  codeSplitting: { groups },
  comments: { jsdoc: false },
})

for (const file of readdirSync(dist, { recursive: true, encoding: "utf8" })) {
  if (file.endsWith(".js")) rmSync(join(dist, file))
}
for (const chunk of output) {
  if (chunk.type !== "chunk") continue
  mkdirSync(dirname(join(dist, chunk.fileName)), { recursive: true })
  writeFileSync(join(dist, chunk.fileName), chunk.code)
}
