import type { Duplex } from "node:stream"
import { constVoid } from "effect/Function"
import { intercepting } from "./dispatcher.ts"

/** What the platform's WebSocket and that of the `ws` package have in common. */
export interface Socket {
  binaryType: string
  readonly readyState: number
  readonly bufferedAmount: number
  onopen: (() => void) | null
  onmessage: ((event: { readonly data: string | ArrayBuffer }) => void) | null
  onerror: ((event: { readonly message?: string }) => void) | null
  onclose: ((event: { readonly code: number; readonly reason: string }) => void) | null
  send(message: string | Uint8Array): void
  close(code: number): void
}

/** A WebSocket and the connection beneath it, since the platform's can neither send a ping nor drop a peer. */
export interface Link {
  readonly socket: Socket
  /** Known once the server has accepted. */
  wire: Duplex | undefined
}

export interface Handshake {
  readonly protocols: Array<string>
  readonly headers: Record<string, string>
}

export type Connect = (url: string, handshake: Handshake) => Link

export const OPEN = 1
export const CLOSING = 2
const CLOSED = 3
export const NORMAL_CLOSURE = 1000
/** The head of a final, masked ping with no payload (RFC 6455, section 5.2). Four bytes of mask follow it. */
const PING = [0x89, 0x80]
/** How long a peer has to answer a close. */
const FAREWELL_MS = 1000

export async function loadConnect(): Promise<Connect> {
  const { WebSocket: Native } = globalThis as unknown as { WebSocket?: new (url: string, init: object) => Socket }
  if (Native !== undefined) {
    return (url, handshake) => {
      const dispatcher = intercepting({ onUpgrade: (wire) => (link.wire = wire) })
      const link: Link = { socket: new Native(url, { ...handshake, dispatcher }), wire: undefined }
      return link
    }
  }
  const { WebSocket } = await import("ws").catch((cause: unknown) => {
    throw new Error("This version of Node has no built-in WebSocket. Install the ws package: npm install ws", { cause })
  })
  return (url, { protocols, headers }) => {
    // With one message in each turn, it stops reading when it is behind, and so slows a server that floods.
    const socket = new WebSocket(url, protocols, { headers, allowSynchronousEvents: false })
    const link: Link = { socket: socket as unknown as Socket, wire: undefined }
    socket.once("upgrade", (response) => (link.wire = response.socket))
    return link
  }
}

/** Both implementations write each frame in one go, so this one can't land inside another. */
export function ping({ socket, wire }: Link): void {
  if (socket.readyState === OPEN && wire?.writable)
    wire.write(Uint8Array.of(...PING, ...crypto.getRandomValues(new Uint8Array(4))))
}

/** Closes politely, and drops a peer that does not answer. */
export async function hangUp(link: Link): Promise<void> {
  const { socket } = link
  socket.onopen = socket.onmessage = socket.onclose = null
  socket.onerror = constVoid
  if (socket.readyState !== CLOSED) {
    await new Promise<void>((resolve) => {
      const timer = setTimeout(resolve, FAREWELL_MS)
      socket.onclose = () => resolve(clearTimeout(timer))
      socket.close(NORMAL_CLOSURE)
    })
  }
  link.wire?.destroy()
}
