import { execFileSync } from "node:child_process"
import { findProgram } from "./programs.ts"

const openssl = findProgram("openssl")

export const opensslAbsence = openssl === undefined ? "needs openssl on the PATH" : undefined

const FLAGS = "req -x509 -newkey rsa:2048 -nodes -subj /CN=test -addext subjectAltName=IP:127.0.0.1,DNS:localhost"

/** Writes a new key and a self-signed certificate for the loopback address, and gives their paths. */
export function certificateIn(folder: string): { readonly key: string; readonly cert: string } {
  const [key, cert] = [`${folder}/server.key`, `${folder}/server.crt`]
  execFileSync(openssl!, [...FLAGS.split(" "), "-keyout", key, "-out", cert], { stdio: "pipe" })
  return { key, cert }
}
