import { cpSync, readdirSync } from 'node:fs';
import { basename, join } from 'node:path';
import { beforeAll, describe, expect, test } from 'vitest';
import { parse, parseAllDocuments } from 'yaml';
import { localContainers } from './support/containers.ts';
import { hasTool } from './support/has-tool.ts';
import { finished, parley, ROOT, start } from './support/process.ts';
import { scratchDir } from './support/scratch.ts';

const OVERLAYS = readdirSync(join(ROOT, 'deploy/kubernetes/overlays'));
const NAMES = readdirSync(join(ROOT, 'services'));
const lacksKubectl = !hasTool('sh', '-c', 'command -v kubectl');
const rendered = {};

/** Each look costs a server some work, so they are few. */
const until = (condition) => expect.poll(condition, { interval: 300, timeout: 60_000 }).toBe(true);

/** Takes the steps of the manual, in a copy. */
async function render(overlay) {
  const copy = scratchDir();
  const filter = (path) => !['secrets', '.parley'].includes(basename(path));
  cpSync(join(ROOT, 'deploy/kubernetes'), copy, { recursive: true, filter });
  const cwd = join(copy, 'overlays', overlay);
  const made = await parley(['--config', 'config/parley.yaml', 'secrets', 'secrets', '--password', 'nats-routes'], {
    cwd,
  });
  expect(made.code, made.stderr).toBe(0);
  const built = await finished(start('kubectl', ['kustomize', '.'], { cwd, env: { KUBECONFIG: '/dev/null' } }));
  expect(built.code, built.stderr).toBe(0);

  const all = parseAllDocuments(built.stdout).map((document) => document.toJS());
  // Kustomize wraps base64, which Kubernetes takes and its schema does not.
  for (const { kind, data } of all) {
    if (kind === 'Secret') for (const key of Object.keys(data)) data[key] = data[key].replaceAll('\n', '');
  }
  const ofKind = (...kinds) => all.filter(({ kind }) => kinds.includes(kind));
  const named = (kind, name) => ofKind(kind).find(({ metadata }) => metadata.name === name);
  function filesOf({ configMap, secret, projected }) {
    if (projected) return Object.assign({}, ...projected.sources.map(filesOf));
    if (configMap) return named('ConfigMap', configMap.name).data ?? {};
    if (!secret) return {};
    const files = Object.entries(named('Secret', secret.secretName ?? secret.name).data);
    return Object.fromEntries(files.map(([name, data]) => [name, Buffer.from(data, 'base64').toString()]));
  }
  return { all, ofKind, named, filesOf };
}

beforeAll(async () => {
  if (!lacksKubectl) for (const overlay of OVERLAYS) rendered[overlay] = await render(overlay);
});

const withKubectl = (name, body, timeout = undefined) =>
  test(name, { timeout }, ({ skip }) => (lacksKubectl ? skip('kubectl is not installed') : body()));

/** Validates an object. The schemas allow any extra field, so a misspelt one shows only by never being read. */
function unknownFields(Model, object) {
  const unread = new Set();
  function watched(value, path) {
    if (typeof value !== 'object' || value === null) return value;
    const copy = Array.isArray(value) ? [] : {};
    for (const [key, field] of Object.entries(value)) {
      const [name, inner] = [`${path}.${key}`, watched(field, `${path}.${key}`)];
      unread.add(name);
      const get = () => {
        unread.delete(name);
        return inner;
      };
      Object.defineProperty(copy, key, { enumerable: true, get });
    }
    return copy;
  }
  Model.prototype.validate.call(watched(object, ''));
  return [...unread];
}

describe.each(OVERLAYS)('the overlay %s', (overlay) => {
  withKubectl("meets Kubernetes' schemas", async () => {
    const { Service } = await import('kubernetes-models/v1/Service');
    expect(unknownFields(Service, { apiVersion: 'v1', kind: 'Service', spec: { prots: [] } })).toEqual(['.spec.prots']);
    for (const object of rendered[overlay].all) {
      const { [object.kind]: Model } = await import(['kubernetes-models', object.apiVersion, object.kind].join('/'));
      expect(unknownFields(Model, object), `${object.kind} ${object.metadata.name}`).toEqual([]);
    }
  });

  withKubectl('confines every pod, and mounts only its own secrets', () => {
    const { ofKind, named, filesOf } = rendered[overlay];
    const workloads = ofKind('Deployment', 'StatefulSet');
    expect(workloads.map(({ metadata }) => metadata.name).sort()).toEqual(
      [...NAMES, 'nats', 'operator', 'slim-node'].sort(),
    );

    for (const { metadata, spec } of workloads) {
      const [{ name }, pod] = [metadata, spec.template.spec];
      expect(pod, name).toMatchObject({
        automountServiceAccountToken: false,
        securityContext: { runAsNonRoot: true, seccompProfile: { type: 'RuntimeDefault' } },
        containers: [
          {
            securityContext: {
              readOnlyRootFilesystem: true,
              allowPrivilegeEscalation: false,
              capabilities: { drop: ['ALL'] },
            },
            resources: { requests: { cpu: expect.any(String) }, limits: { memory: expect.any(String) } },
            ...(name !== 'operator' && { readinessProbe: {}, livenessProbe: {} }),
          },
        ],
      });
      const files = pod.volumes.flatMap((volume) => Object.keys(filesOf(volume)));
      expect(files).not.toContain('identity.json');
      if (!NAMES.includes(name)) continue;
      expect(files.filter((file) => /^parley(-|$)/.test(file))).toEqual([`parley-${name}`]);
      expect(pod.containers[0].args.slice(2, 4)).toEqual(['run', name]);
      expect(named('PodDisruptionBudget', name).spec.selector).toEqual(spec.selector);
    }
    expect(named('Deployment', 'audit-sink').spec.replicas ?? 1).toBe(1);
  });

  withKubectl('lets only the mesh reach NATS, and only the ingress reach what it routes to', () => {
    const { ofKind, named } = rendered[overlay];
    const pods = ofKind('Deployment', 'StatefulSet').map(({ spec }) => spec.template.metadata.labels);
    const selected = ({ matchLabels = {}, matchExpressions = [] }) =>
      pods
        .filter((labels) => Object.entries(matchLabels).every(([key, value]) => labels[key] === value))
        .filter((labels) => matchExpressions.every(({ key, values }) => values.includes(labels[key])))
        .map(({ app }) => app)
        .sort();
    const policy = (name) => named('NetworkPolicy', name).spec;

    expect(policy('nothing-but-dns')).toMatchObject({ podSelector: {}, policyTypes: ['Ingress', 'Egress'] });
    expect(selected(policy('nats').ingress[0].from[0].podSelector)).toEqual([...NAMES, 'operator'].sort());
    const routed = named('Ingress', 'parley').spec.rules[0].http.paths.map(({ path, backend }) => {
      const { selector } = named('Service', backend.service.name).spec;
      return [path, selector ? selected({ matchLabels: selector }) : []];
    });
    expect(Object.fromEntries(routed)).toMatchObject({ '/': ['control'], '/metrics': [], '/v1': ['agentic-dispatch'] });
    expect(selected(policy('from-ingress').podSelector)).toEqual(
      [...new Set(routed.flatMap(([, apps]) => apps))].sort(),
    );
  });

  withKubectl('asks for three copies of each stream', () => {
    const { named, filesOf } = rendered[overlay];
    const { volumes } = named('Deployment', 'control').spec.template.spec;
    expect(parse(filesOf(volumes.find(({ name }) => name === 'config'))['parley.yaml']).nats.replicas).toBe(3);
    expect(named('StatefulSet', 'nats').spec.replicas).toBe(3);
  });
});

withKubectl(
  "the pods' own files make a cluster that flushes three copies, and answers with a server gone",
  async () => {
    const { named, filesOf } = rendered.trial;
    const servers = [0, 1, 2].map((index) => `nats-${index}.nats`);
    const chosen = ['agentic-dispatch', 'agentic-loop', 'agentic-model', 'audit-sink', 'workflow'];
    const containers = await localContainers([
      ...servers.flatMap((host) => [4222, 6222, 8222].map((port) => `${host}:${port}`)),
      ...chosen.map((name) => `${name}:8420`),
    ]);

    function runPod({ spec }, host, override = undefined) {
      const {
        volumes,
        containers: [container],
      } = spec.template.spec;
      const env = {};
      for (const { name, value, valueFrom: { secretKeyRef: secret } = {} } of container.env ?? []) {
        const given = secret ? filesOf({ secret })[secret.key] : host.split('.')[0];
        env[name] = value?.replace(/\$\((\w+)\)/g, (_, earlier) => env[earlier]) ?? given;
      }
      const mounts = container.volumeMounts.flatMap(({ name, mountPath }) => {
        const files = Object.entries(filesOf(volumes.find((volume) => volume.name === name) ?? {}));
        return files.length
          ? files.map(([file, text]) => ({ target: `${mountPath}/${file}`, text }))
          : { target: mountPath };
      });
      const argv = override ?? container.command ?? ['parley', ...container.args];
      return containers.run({ host, argv, env, mounts });
    }
    const passes = (address, { httpGet }) =>
      until(async () => (await fetch(containers.url(address) + httpGet.path)).ok);
    const containerOf = (workload) => workload.spec.template.spec.containers[0];

    const nats = named('StatefulSet', 'nats');
    const running = servers.map((host) => runPod(nats, host));
    // As on a first apply, they do not wait for the servers.
    const pods = chosen.map((name) => runPod(named('Deployment', name), name));
    for (const probe of ['startupProbe', 'readinessProbe', 'livenessProbe']) {
      for (const host of servers) await passes(`${host}:8222`, containerOf(nats)[probe]);
    }
    for (const [index, name] of chosen.entries()) {
      await pods[index].prints(' ready');
      await passes(`${name}:8420`, containerOf(named('Deployment', name)).readinessProbe);
    }

    const state = await (await fetch(`${containers.url('nats-1.nats:8222')}/jsz?streams=true&config=true`)).json();
    const streams = state.account_details.flatMap(({ stream_detail = [] }) => stream_detail);
    expect(state.config.sync_always).toBe(true);
    expect(streams.map(({ name }) => name)).toEqual(
      expect.arrayContaining(['USER', 'AGENT', 'KV_AGENT_LOOPS', 'AUDIT_LOG']),
    );
    expect(streams.filter(({ config }) => config.num_replicas !== 3)).toEqual([]);

    await running[0].kill('SIGTERM');
    await until(async () => {
      const { account_details } = await (await fetch(`${containers.url('nats-1.nats:8222')}/jsz?streams=true`)).json();
      const leaders = account_details.flatMap(({ stream_detail = [] }) =>
        stream_detail.map(({ cluster }) => cluster.leader),
      );
      return leaders.every((leader) => leader && leader !== 'nats-0');
    });
    const send = ['parley', '--config', 'config/parley.yaml', 'send', 'hello'];
    const { code, stdout, stderr } = await finished(runPod(named('Deployment', 'operator'), 'operator', send));
    expect(code, stderr).toBe(0);
    expect(stdout).toContain('hello');
  },
  180_000,
);
