import { readFileSync } from "node:fs"
import manifest from "../../package.json" with { type: "json" }
import { root } from "../sandbox.ts"

export const readmeProgram = /```ts\n(.*?)```/s.exec(readFileSync(`${root}README.md`, "utf8"))[1]

export const optionalPeers = Object.keys(manifest.peerDependenciesMeta)

export const subpaths = Object.keys(manifest.exports)
  .filter((subpath) => subpath !== "./package.json")
  .map((subpath) => `millrace${subpath.slice(1)}`)

/** The path of a tarball of the last commit. */
export function packed(sandbox) {
  sandbox.output("git", ["clone", "--quiet", root, "clone"])
  return sandbox.path("clone", sandbox.output("npm", ["pack"], { cwd: sandbox.path("clone") }).trim())
}
