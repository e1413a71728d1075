import { mkdtempSync, rmSync } from "node:fs"
import { tmpdir } from "node:os"
import { join } from "node:path"
import { runPromise } from "@millrace/resource"
import { Stream } from "@millrace/stream"
import * as Effect from "effect/Effect"
import { afterAll, beforeAll, expect, it } from "vitest"
import { NatsServer, natsAbsence } from "../../../examples/cluster/server.ts"
import { certificateIn, opensslAbsence } from "../../../test/certificate.ts"
import { describeUnless } from "../../../test/prerequisite.ts"
import { freePort } from "../../../test/programs.ts"
import { Nats } from "../src/index.ts"
import { connect, freshSubject, stored, upTo } from "./support/server.ts"

describeUnless(natsAbsence ?? opensslAbsence, "a server that requires TLS", () => {
  let folder, server, tls
  beforeAll(async () => {
    folder = mkdtempSync(join(tmpdir(), "millrace-tls-"))
    const { key, cert } = certificateIn(folder)
    server = new NatsServer(`tls { key_file: "${key}", cert_file: "${cert}" }`)
    tls = { caFile: cert }
    await server.start(await freePort())
  })
  afterAll(async () => {
    await server.remove()
    rmSync(folder, { recursive: true })
  })

  it("is written and read across a restart", async () => {
    const nats = await connect(server, { tls })
    const subject = await freshSubject(nats)
    const restart = () => server.stop().then(() => server.start())
    const values = Stream.from(upTo(2000)).tap((n) => (n === 1000 ? restart() : undefined))
    await runPromise(nats.write(values, subject))
    expect((await stored(nats, subject)).toSorted((a, b) => a - b)).toEqual(upTo(2000))
  })

  it.each(["nats:", "tls:"])("names an untrusted certificate as the cause, with a %s address", async (scheme) => {
    const error = await runPromise(
      Effect.flip(Nats.connect(server.url.replace("nats:", scheme)).use(() => Effect.void)),
    )
    expect(error.message).toContain("self-signed certificate")
  })
})
