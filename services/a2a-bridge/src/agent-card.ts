import { TLSSocket } from 'node:tls';
import { A2A_PROTOCOL_VERSION, AgentCard, generateAgentCardSignature } from '@a2a-js/sdk';
import type { HttpBindings } from '@hono/node-server';
import { openTo, type Partner } from '@parley/gateway';
import { type OrgKeys, SIGNATURE_ALGORITHM } from '@parley/identity';
import type { MeshConfig } from '@parley/runtime';
import type { A2aSettings } from './settings.ts';

/** A card with this extension promises that a message which is sent again, with its `messageId`, runs once. */
export const RUNS_ONCE = 'urn:parley:a2a:runs-once';

const MODES = ['text/plain', 'application/json'];

type Incoming = { env: unknown };

export function agentCards(mesh: MeshConfig, { public_url }: A2aSettings, keys: () => OrgKeys) {
  async function signed(request: Incoming, skills: object[]): Promise<AgentCard> {
    const base = public_url?.replace(/\/+$/, '') ?? addressOf(request);
    const at = (protocolBinding: string, path: string) => ({
      protocolBinding,
      url: base + path,
      protocolVersion: A2A_PROTOCOL_VERSION,
    });
    const card = AgentCard.fromJSON({
      name: mesh.org.id,
      description: `The agents of ${mesh.org.id}. They serve partners under contract, and the extended card lists what is open to you.`,
      version: '1.0.0',
      supportedInterfaces: [at('JSONRPC', '/a2a/jsonrpc'), at('HTTP+JSON', '/a2a/rest')],
      capabilities: {
        streaming: true,
        pushNotifications: false,
        extendedAgentCard: true,
        extensions: [{ uri: RUNS_ONCE }],
      },
      securitySchemes: {
        bearer: {
          httpAuthSecurityScheme: { scheme: 'Bearer', description: "A partner's API key or signed assertion" },
        },
      },
      securityRequirements: [{ schemes: { bearer: { list: [] } } }],
      defaultInputModes: MODES,
      defaultOutputModes: MODES,
      skills,
    });
    const { kid, key } = keys().signing;
    const header = { alg: SIGNATURE_ALGORITHM, typ: 'JOSE', kid, jku: `${base}/.well-known/jwks.json` };
    // The SDK leaves the security schemes out of a card that it has parsed, so its client needs a signature of its own.
    const forms = [AgentCard.toJSON(card) as AgentCard, card];
    const signedForms = await Promise.all(forms.map(generateAgentCardSignature(key, header)));
    return { ...card, signatures: signedForms.flatMap(({ signatures }) => signatures) };
  }

  const published = [...mesh.agents]
    .filter(([, agent]) => agent.publish)
    .map(([id, { description, skills, capabilities }]) => ({
      id,
      name: id,
      description,
      tags: [...skills.map((skill) => String(skill.name ?? skill.id)), ...capabilities],
    }));

  return {
    /** It says nothing of partners or contracts. */
    publicJson: async (request: Incoming) => AgentCard.toJSON(await signed(request, published)) as object,

    /** Its skills are the operations that the partner may ask for. */
    extended: (request: Incoming, partner: Partner) =>
      signed(
        request,
        openTo(partner).map(({ operation: { name, description, purposes, request: schema } }) => ({
          id: name,
          name,
          tags: purposes,
          description: `${description}\nIts data must meet this JSON Schema: ${JSON.stringify(schema)}`,
        })),
      ),
  };
}
export type AgentCards = ReturnType<typeof agentCards>;

/** Not from the `Host` header, or anyone could have a card signed that leads to them. */
function addressOf({ env }: Incoming): string {
  const { socket } = (env as HttpBindings).incoming;
  const host = socket.localAddress?.replace(/^::ffff:/, '') ?? '';
  return `http${socket instanceof TLSSocket ? 's' : ''}://${host.includes(':') ? `[${host}]` : host}:${socket.localPort}`;
}
