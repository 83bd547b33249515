import { createSecureContext, type SecureContextOptions } from 'node:tls';
import { reasonOf } from '@parley/protocol';
import type { z } from 'zod';
import { configError } from './config-error.ts';
import { readNamedFile } from './secrets.ts';
import { section, text } from './settings.ts';

/** Whom a client trusts, and the certificate that it shows. */
export const TlsFiles = section({ ca_file: text.optional(), cert_file: text.optional(), key_file: text.optional() });
type TlsFiles = z.infer<typeof TlsFiles>;

/** The text of those files. */
export interface Pem {
  ca?: string;
  cert?: string;
  key?: string;
}

/** Reads the files that the section `key` names. */
export function readTlsFiles(config: { file?: string }, key: string, files: TlsFiles): Pem {
  function read(name: keyof TlsFiles): string | undefined {
    const path = files[name];
    return path && readNamedFile(config, `${key}.${name}`, path);
  }
  return { ca: read('ca_file'), cert: read('cert_file'), key: read('key_file') };
}

/** Reports at the start, and against the section `key`, what would otherwise fail at the first connection. */
export function requireUsableTls(config: { file?: string }, key: string, pem: SecureContextOptions): void {
  try {
    createSecureContext(pem);
  } catch (error) {
    throw configError(config, key, `cannot be used (${reasonOf(error)}). Name a PEM certificate and its key`);
  }
}
