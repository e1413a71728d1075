// The benchmarks measure what users install: compiled JavaScript, with no loader in the process.
import { build, compile, install } from "./workspace.js"

install()
build()
compile("bench/tsconfig.build.json", "bench/dist")

process.chdir(process.env.INIT_CWD ?? ".")
await import(new URL("../bench/dist/main.js", import.meta.url).href)
