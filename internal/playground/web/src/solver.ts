import type { Engine, Instance } from "./engine";
import type { Answer, FromWorker, Question } from "./protocol";

/** The rejection of a question that was cancelled. */
export class Cancelled extends Error {}

/** Answers one question at a time, in a worker of its own. */
export class Solver {
  private instance?: Instance;
  private waiting?: { resolve(answer: Answer): void; reject(error: Error): void };

  constructor(
    private readonly engine: Engine,
    private readonly onProgress: (iteration: number, gap: number) => void,
  ) {}

  /** Asks a question, in place of any that is still open. */
  ask(question: Question): Promise<Answer> {
    this.cancel();
    this.instance ??= this.engine.start((message) => this.receive(message));
    this.instance.send({ kind: "files", files: this.engine.files });
    this.instance.send({ kind: "question", question });
    return new Promise((resolve, reject) => (this.waiting = { resolve, reject }));
  }

  /** A busy worker reads no messages, so it is ended, and the next question starts another. */
  cancel(): void {
    if (this.waiting) this.abandon(new Cancelled());
  }

  private abandon(cause: Error): void {
    this.instance?.stop();
    this.waiting?.reject(cause);
    this.instance = this.waiting = undefined;
  }

  private receive(message: FromWorker): void {
    switch (message.kind) {
      case "progress":
        return this.onProgress(message.iteration, message.gap);
      case "crash":
        return this.abandon(new Error(message.reason));
      case "answer":
        this.waiting?.resolve(message.answer);
        this.waiting = undefined;
    }
  }
}
