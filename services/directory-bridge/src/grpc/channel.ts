import { join } from 'node:path';
import type { PeerCertificate } from 'node:tls';
import { Client, credentials, Metadata } from '@grpc/grpc-js';
import { loadSync, type ServiceDefinition } from '@grpc/proto-loader';
import type { Remote } from '@parley/runtime';
import type { DirectorySettings } from '../settings.ts';
import type { Struct } from './struct.ts';

/** What each method of `directory.proto` answers. The decoder has checked the types, and leaves out what is unset. */
interface Replies {
  'Store.Push': { cid?: string };
  'Store.Pull': { data?: Struct };
  'Store.Lookup': object;
  'Store.Delete': object;
  'Store.PushReferrer': { success?: boolean; error_message?: string };
  'Store.PullReferrer': { referrer?: { annotations?: Record<string, string>; data?: Struct } };
  'Routing.Publish': object;
  'Routing.Unpublish': object;
  'Routing.List': { record_ref?: { cid?: string } };
  'Search.SearchCIDs': { record_cid?: string };
}

export const definitions = loadSync(join(import.meta.dirname, 'directory.proto'), { keepCase: true });

export function openChannel(remote: Remote, { spiffe_id, timeout, retry_delay }: DirectorySettings) {
  const { protocol, hostname, port } = new URL(remote.url);
  const isSecure = protocol === 'https:';
  const client = new Client(
    `${hostname}:${port || (isSecure ? 443 : 80)}`,
    isSecure ? secure(remote, spiffe_id) : credentials.createInsecure(),
    {
      // Neither the environment nor DNS may send it elsewhere.
      'grpc.enable_http_proxy': 0,
      'grpc.service_config_disable_resolution': 1,
      'grpc.initial_reconnect_backoff_ms': retry_delay,
      'grpc.max_reconnect_backoff_ms': 5 * retry_delay,
    },
  );

  /** On the wire every kind of call is a stream each way. */
  async function* stream<Name extends keyof Replies>(name: Name, ...requests: object[]): AsyncGenerator<Replies[Name]> {
    const [area = '', method = ''] = name.split('.');
    const codec = (definitions[`directory.${area}Service`] as ServiceDefinition)[method];
    if (!codec) throw new Error(`directory.proto lacks ${name}`);
    const metadata = new Metadata();
    const token = remote.token();
    if (token) metadata.set('authorization', `Bearer ${token}`);
    const path = `/agntcy.dir.${area.toLowerCase()}.v1.${area}Service/${method}`;
    const call = client.makeBidiStreamRequest(path, codec.requestSerialize, codec.responseDeserialize, metadata, {
      deadline: Date.now() + timeout,
    });
    call.on('error', () => {});
    for (const request of requests) call.write(request);
    try {
      yield* call.end();
    } finally {
      call.cancel();
    }
  }

  /** The first `most` replies. The call is over, and has succeeded, unless there were more. */
  async function take<Name extends keyof Replies>(
    most: number,
    name: Name,
    ...requests: object[]
  ): Promise<Replies[Name][]> {
    const replies: Replies[Name][] = [];
    for await (const reply of stream(name, ...requests)) {
      if (replies.length === most) break;
      replies.push(reply);
    }
    return replies;
  }
  return { stream, take, close: () => client.close() };
}

function secure({ tls = {} }: Remote, spiffeId: string | undefined) {
  const [ca, key, cert] = [tls.ca, tls.key, tls.cert].map((pem) => (pem ? Buffer.from(pem) : null));
  const checkServerIdentity = (_: string, { subjectaltname = '' }: PeerCertificate) =>
    subjectaltname.split(', ').includes(`URI:${spiffeId}`)
      ? undefined
      : new Error(`its certificate is not for ${spiffeId}`);
  return credentials.createSsl(ca, key, cert, spiffeId ? { checkServerIdentity } : {});
}
