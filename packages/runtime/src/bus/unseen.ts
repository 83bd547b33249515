/** The part of a delivery that says where it stands: in the stream, and among all of its consumer's deliveries. */
interface Place {
  streamSequence: number;
  deliverySequence: number;
  redelivered: boolean;
}

/**
 * Tells how far a consumer's unfinished messages may be out of this process's hands. A consumer numbers its deliveries, so
 * a process that gets every number knows that no other holds any.
 */
export class Unseen {
  /** Each earlier message above this sequence is held here, or was finished here. */
  #through = 0;
  #lastDelivery: number;
  /** How far the deliveries that went elsewhere reach is known only at the next first delivery. */
  #hasGap: boolean;

  constructor(lastDelivery: number, hasUnfinished: boolean) {
    this.#lastDelivery = lastDelivery;
    this.#hasGap = hasUnfinished;
  }

  /** Call it for every delivery, in the order of arrival. */
  note({ streamSequence, deliverySequence, redelivered }: Place): void {
    this.#hasGap ||= deliverySequence !== this.#lastDelivery + 1;
    this.#lastDelivery = deliverySequence;
    if (redelivered || !this.#hasGap) return;
    this.handBack(streamSequence - 1);
    this.#hasGap = false;
  }

  handBack(seq: number): void {
    this.#through = Math.max(this.#through, seq);
  }

  /** Whether every unfinished message is here, given that all up to `floor` are acknowledged. */
  isNoneAbove(floor: number): boolean {
    return !this.#hasGap && this.#through <= floor;
  }
}
