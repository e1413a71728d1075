// Runs examples/NAME/main.ts in this very process, so that signals, pipes and the exit code need no forwarding.
import { existsSync, readdirSync } from "node:fs"
import { join } from "node:path"
import { pathToFileURL } from "node:url"
import { installForExamples, root } from "./workspace.js"

const mainOf = (/** @type {string} */ example) => join(root, "examples", example, "main.ts")
const examples = readdirSync(join(root, "examples")).filter((example) => existsSync(mainOf(example)))
const name = process.argv[2] ?? ""

if (!examples.includes(name)) {
  console.error(`Usage: npm run example NAME -- ARGS, where NAME is one of: ${examples.join(", ")}`)
  process.exit(2)
}

installForExamples()
const { register } = await import("tsx/esm/api")
register({ tsconfig: join(root, "tsconfig.json") })

// npm has moved to the project's root, but the user's paths are relative to where they typed the command.
process.chdir(process.env.INIT_CWD ?? ".")
process.argv.splice(1, 2, mainOf(name))
await import(pathToFileURL(mainOf(name)).href)
