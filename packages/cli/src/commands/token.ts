import { issueToken, tokenKey } from '@parley/identity';
import { configFrom, type GlobalOptions } from '../services.ts';

export async function token(options: GlobalOptions & { user: string; ttl: number }): Promise<void> {
  const config = configFrom(options);
  const key = tokenKey(config);
  if (key.isNew)
    console.error(`parley: No mesh has run in ${config.dataDir}. Only one started there will take this token.`);
  console.log(await issueToken(key, options.user, options.ttl));
}
