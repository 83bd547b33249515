import type { z } from 'zod';
import { configError } from './config-error.ts';
import { readSecret } from './secrets.ts';
import { text, variableName } from './settings.ts';
import { type Pem, readTlsFiles, requireUsableTls, TlsFiles } from './tls-files.ts';

/** Whether nobody on the network can read or change what goes to this URL. */
export function isPrivateWay(url: string): boolean {
  const { protocol, hostname } = new URL(url);
  return protocol === 'https:' || /^(localhost|127(\.\d+){3}|\[::1\])$/.test(hostname);
}

/** How Parley proves itself to a server that it calls, and whom it trusts to vouch for that server. */
export const remoteSettings = {
  token_env: variableName.optional(),
  token_file: text.optional(),
  tls: TlsFiles.refine(
    ({ cert_file, key_file }) => !cert_file === !key_file,
    'needs cert_file and key_file together',
  ).optional(),
};
type RemoteSettings = z.infer<z.ZodObject<typeof remoteSettings>>;

export interface Remote {
  url: string;
  tls?: Pem;
  /** A file is read each time, because tokens are renewed in place. */
  token(): string | undefined;
}

/** Reads what the settings under `key` name, and throws if they cannot be used with `url`. */
export function openRemote(config: { file?: string }, key: string, url: string, settings: RemoteSettings): Remote {
  const token = () => readSecret(config, `${key}.token`, settings.token_env, settings.token_file);
  if (token() && !isPrivateWay(url))
    throw configError(config, key, 'would send its token in the clear. Use an https URL');
  if (!settings.tls) return { url, token };
  if (new URL(url).protocol !== 'https:')
    throw configError(config, `${key}.tls`, 'needs an https URL. Change one of them');

  const tls = readTlsFiles(config, `${key}.tls`, settings.tls);
  requireUsableTls(config, `${key}.tls`, tls);
  return { url, token, tls };
}
