// All that a worker is. Start as many as you like, on any machine that reaches the server.
import { runPromise } from "millrace"
import { Nats } from "millrace/nats"
import { job } from "./job.ts"

await runPromise(Nats.connect(process.argv[2]!).use((nats) => job.run(nats)))
