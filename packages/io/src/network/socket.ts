import { constVoid } from "effect/Function"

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
  terminate?(): void
}

export type Connect = (url: string, protocols: Array<string>) => Socket

export const OPEN = 1
const CLOSED = 3
export const NORMAL_CLOSURE = 1000
/** How long a peer has to answer a close. */
const FAREWELL_MS = 1000

export async function loadConnect(): Promise<Connect> {
  const { WebSocket: Native } = globalThis as unknown as { WebSocket?: new (...args: Parameters<Connect>) => Socket }
  if (Native !== undefined) return (url, protocols) => new Native(url, protocols)
  const { WebSocket } = await import("ws").catch((cause: unknown) => {
    throw new Error("This Node has no WebSocket of its own. Install the ws package: npm install ws", { cause })
  })
  // With one message in each turn, it stops reading when it is behind, and so slows a server that floods.
  return (url, protocols) => new WebSocket(url, protocols, { allowSynchronousEvents: false }) as unknown as Socket
}

/** Closes politely, and stops waiting for a peer that does not answer. */
export function hangUp(socket: Socket): Promise<void> {
  socket.onopen = socket.onmessage = socket.onclose = null
  socket.onerror = constVoid
  if (socket.readyState === CLOSED) return Promise.resolve()
  return new Promise((resolve) => {
    const timer = setTimeout(() => resolve(socket.terminate?.()), FAREWELL_MS)
    socket.onclose = () => resolve(clearTimeout(timer))
    socket.close(NORMAL_CLOSURE)
  })
}
