import type { Bus } from '../bus/bus.ts';
import { answerCalls } from './answer-calls.ts';
import type { ServedTool } from './served-tool.ts';
import { ToolOffers } from './tool-offers.ts';

/** Serves tools that run in this process. */
export class ToolHost extends ToolOffers<ServedTool> {
  constructor(bus: Bus) {
    super(bus, (find) => answerCalls(bus, find));
  }
}
