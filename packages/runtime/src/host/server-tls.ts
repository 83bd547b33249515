import type { ServerOptions } from 'node:https';
import type { MeshConfig } from '../config/mesh-config.ts';
import { readNamedFile } from '../config/secrets.ts';
import { requireUsableTls } from '../config/tls-files.ts';

/** A client's certificate is asked for and never required: it is one proof among several, and is judged with them. */
export function serverTls(config: MeshConfig): ServerOptions | undefined {
  const { tls } = config.http;
  if (!tls) return undefined;
  const read = (key: string, path: string) => readNamedFile(config, `http.tls.${key}`, path);
  // Left unset, `ca` would have every public authority vouch for clients.
  const ca = tls.client_ca_file ? [read('client_ca_file', tls.client_ca_file)] : [];
  const files = { cert: read('cert_file', tls.cert_file), key: read('key_file', tls.key_file), ca };
  requireUsableTls(config, 'http.tls', files);
  return { ...files, requestCert: true, rejectUnauthorized: false };
}
