// Compiles packages/io/kernel into the module that holds its binary. With --check it writes nothing, and fails if that
// module is stale. The module is committed, and the compiler fetched only here, so that no install needs it.
import { execSync } from "node:child_process"
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs"
import { tmpdir } from "node:os"
import { join } from "node:path"
import { END_OF_CELLS } from "../packages/io/src/quick/protocol.ts"
import { root } from "./workspace.js"

const COMPILER = "assemblyscript@0.28.20"
const FLAGS = `-O3 --converge --enable simd --runtime stub --noAssert --memoryBase ${END_OF_CELLS}`
const MODULE = "packages/io/src/quick/binary.ts"

function compile(): Buffer {
  const folder = mkdtempSync(join(tmpdir(), "millrace-kernel-"))
  try {
    const output = join(folder, "kernel.wasm")
    const command = `asc packages/io/kernel/main.ts ${FLAGS} --outFile "${output}"`
    execSync(`npx --yes --loglevel=error --package ${COMPILER} ${command}`, { cwd: root, stdio: "inherit" })
    return readFileSync(output)
  } finally {
    rmSync(folder, { recursive: true })
  }
}

const lines = compile()
  .toString("base64")
  .replace(/.{120}/g, "$&\n")
const text = `// Compiled from ../../kernel by \`npm run kernel\`, and in Base64.\nexport const BINARY: string = \`\n${lines}\`\n`

if (!process.argv.includes("--check")) writeFileSync(join(root, MODULE), text)
else if (text !== readFileSync(join(root, MODULE), "utf8")) {
  console.error(`${MODULE} is stale. Run \`npm run kernel\`.`)
  process.exitCode = 1
}
