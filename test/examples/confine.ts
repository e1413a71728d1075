import { Socket } from "node:net"

const LOOPBACK = ["localhost", "127.0.0.1", "::1"]
/** Where a developer's own NATS and PostgreSQL listen. */
const USUAL_PORTS = [4222, 5432]

/** Examples name addresses that are not ours to call. This refuses them, until the function that it gives is called. */
export function confineToOwnServers(): () => void {
  const { connect } = Socket.prototype
  Socket.prototype.connect = function (this: Socket, ...args: Array<unknown>) {
    const [first, second] = args.flat()
    const { port, host = "localhost" } = Object(typeof first === "object" ? first : { port: first, host: second })
    if (LOOPBACK.includes(host) && !USUAL_PORTS.includes(Number(port))) return Reflect.apply(connect, this, args)
    throw new Error(`An example must not connect to ${host}:${port}.`)
  }
  return () => void (Socket.prototype.connect = connect)
}
