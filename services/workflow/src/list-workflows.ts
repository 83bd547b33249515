import { graphOf, reasonOf, type WorkflowList } from '@parley/protocol';
import type { Logger } from '@parley/runtime';
import { compile, type Surroundings } from './file/compile.ts';
import type { Library } from './file/library.ts';
import type { Workflow } from './file/workflow-file.ts';

/** A draft with a mistake must not keep the other workflows' runs from going on. */
export function readableWorkflows(library: Library, log: Logger): Workflow[] {
  return library.names().flatMap((name) => {
    try {
      return library.read(name);
    } catch (error) {
      log.warn({ workflow: name, reason: reasonOf(error) }, 'a workflow cannot be read');
      return [];
    }
  });
}

/** The whole list must fit in one message, so a longer workflow is listed without its steps. */
const LISTED_STEPS = 200;

export function listWorkflows(library: Library, surroundings: Surroundings): WorkflowList {
  const workflows = library.names().map((name) => {
    try {
      const read = library.read(name);
      const steps = graphOf(compile(read, surroundings));
      return {
        name,
        description: read.description,
        input: read.input,
        steps: steps.length > LISTED_STEPS ? undefined : steps,
      };
    } catch (error) {
      return { name, problem: reasonOf(error) };
    }
  });
  return { workflows };
}
