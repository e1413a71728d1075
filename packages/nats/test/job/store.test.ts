import { runPromise } from "@millrace/resource"
import { jetstreamManager } from "@nats-io/jetstream"
import { expect, it, onTestFinished } from "vitest"
import { NatsServer, natsAbsence } from "../../../../examples/cluster/server.ts"
import { describeUnless } from "../../../../test/prerequisite.ts"
import { freePort } from "../../../../test/programs.ts"
import { numbered, setUpJob } from "../support/jobs.ts"
import { connect, eventually, upTo } from "../support/server.ts"

async function startCluster() {
  const ports = [await freePort(), await freePort(), await freePort()]
  const routes = ports.map((port) => `"nats://127.0.0.1:${port}"`)
  const servers = ports.map(
    (port) =>
      new NatsServer(`server_name: s${port}\ncluster { name: c, listen: "127.0.0.1:${port}", routes: [${routes}] }`),
  )
  onTestFinished(async () => void (await Promise.all(servers.map((server) => server.remove()))))
  await Promise.all(servers.map((server) => server.start()))
  const { client } = await connect(servers[0])
  const { streams } = await jetstreamManager(client, { checkAPI: false, timeout: 1000 })
  await eventually(() => streams.add({ name: "formed", num_replicas: 3 }))
  return servers
}

describeUnless(natsAbsence, "a job's store on a cluster of servers", () => {
  it("is one and the same for all who make it at once", async () => {
    const servers = await startCluster()
    const members = await Promise.all([...servers, ...servers].map((server) => connect(server)))
    const { job, variant, send, finish, results } = await setUpJob(servers[0])
    // Each job is another chance for two of them to collide.
    const jobs = [job, ...upTo(7).map((n) => variant({ name: `other${n}` }))]
    await Promise.all(jobs.flatMap((each) => members.map((member) => runPromise(each.status(member)))))
    await send(1, 50)
    await finish()
    expect(await results()).toEqual(numbered(50))
  })
})
