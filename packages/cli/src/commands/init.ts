import { mkdirSync, writeFileSync } from 'node:fs';
import { dirname } from 'node:path';
import { ParleyError } from '@parley/protocol';
import { DEFAULT_CONFIG_FILE } from '@parley/runtime';
import type { Command } from 'commander';
import type { GlobalOptions } from '../services.ts';

const TEMPLATE = `# Parley's configuration. Every section is optional. To use a setting, remove the "# " before it.
# Secrets never go in this file: it names the environment variable or the file that holds each one.

org:
  id: acme

http:
  host: 127.0.0.1
  port: 8420

## Without a url, Parley runs its own NATS server and keeps the data in its data directory.
# nats:
#   url: nats://127.0.0.1:4222
#   token_env: NATS_TOKEN

## Without an endpoint, a stand-in answers. It is not a language model.
# model_registry:
#   endpoints:
#     local: { url: http://127.0.0.1:11434/v1, model: "qwen3:8b", stream: true }
#     hosted: { url: https://api.openai.com/v1, model: gpt-4o-mini, api_key_env: OPENAI_API_KEY }
#   defaults: { model: local }

## An agent's name is the role that a task asks for. Chat messages go to general.
agents:
  general:
    prompt: You are a helpful assistant. Be concise.
    tools: ["*"]
    approval_required: [write_*, edit_*, move_*]

## Tools come from MCP servers. Calls that match approval_required wait for a person.
# agentic_tools:
#   mcp_servers:
#     files: { command: mcp-server-filesystem, args: [./docs] }

## How sensitive tools' results are. Above a partner's ceiling, nothing leaves without approval.
# tool_classification: { "read_*": confidential }

## A bare user id counts on every channel. To trust one channel only, write { user: ana, channel: web }.
agentic_dispatch:
  auto_continue: true
  rate_limit_per_minute: 120
  max_active_loops: 5000
  permissions:
    submit_task: ["*"]
    view: ["*"]
    view_any: [admin, { role: admin }]
    cancel_own: true
    cancel_any: [admin, { role: admin }]
    approve: [admin, reviewer, { role: admin }, { role: reviewer }]

## Partners meet at a SLIM node. To add one, start with: parley partner invite
# slim_bridge:
#   slim_endpoint: http://127.0.0.1:46357
#   host_node: true

## Lists the agents that have publish: true, a description and skills.
# directory_bridge:
#   directory_url: http://127.0.0.1:8888

## The audit log is on by default, and is kept for good. The content of messages is not.
# audit_sink:
#   content_retention: 7d
`;

export function addInitCommand(parley: Command): void {
  parley
    .command('init')
    .description(`write a commented configuration to --config, or to ${DEFAULT_CONFIG_FILE}`)
    .action((_, command) => init(command.optsWithGlobals()));
}

function init({ config: file = DEFAULT_CONFIG_FILE }: GlobalOptions): void {
  if (/\.json$/i.test(file))
    throw new ParleyError('invalid_config', `JSON has no comments. Name a .yaml file instead of ${file}.`);
  try {
    mkdirSync(dirname(file), { recursive: true });
    writeFileSync(file, TEMPLATE, { flag: 'wx' });
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code !== 'EEXIST') throw error;
    throw new ParleyError('invalid_config', `${file} already exists. Edit it, or name another file with --config.`);
  }
  console.log(`Wrote ${file}. Edit it, then run: parley up${file === DEFAULT_CONFIG_FILE ? '' : ` --config ${file}`}`);
}
