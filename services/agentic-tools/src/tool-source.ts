import type { ServedTool } from '@parley/runtime';

export type SourcedTool = Omit<ServedTool, 'provider' | 'approvalRequired'>;

/** An entry of the configuration that provides tools. */
export interface ToolSource {
  /** Its place under `agentic_tools`, such as `mcp_servers.files`. */
  key: string;
  /** Absent until they are known. */
  tools?: SourcedTool[];
}
