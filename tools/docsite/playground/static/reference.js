// The reference, in a worker. It answers the latest address that it was asked, and can be stopped at any moment.
class Reference {
  // Stopping costs a fresh start of Python, so an outdated run gets this long to finish by itself.
  static PATIENCE_MS = 4000;

  // `listener` has onLoading(), onRunning(), onAnswer(answer, address) and onFailure(message).
  constructor(listener) {
    this.listener = listener;
    this.stop();
  }

  ask(address) {
    this.wanted = address;
    if (!this.worker) this.start();
    if (!this.ready) return this.listener.onLoading();
    this.listener.onRunning();
    if (this.running === null) this.worker.postMessage((this.running = address));
    else this.timer ??= setTimeout(() => this.dropOutdatedRun(), Reference.PATIENCE_MS);
  }

  // The answer that is on its way is no longer wanted.
  forget() {
    this.wanted = null;
  }

  stop() {
    this.worker?.terminate();
    clearTimeout(this.timer);
    this.worker = this.running = this.wanted = this.timer = null;
    this.ready = false;
  }

  dropOutdatedRun() {
    const { wanted } = this;
    this.timer = null;
    if (wanted === this.running) return;
    this.stop();
    if (wanted !== null) this.ask(wanted);
  }

  start() {
    const worker = (this.worker = new Worker("worker.js", { type: "module" }));
    worker.onerror = (event) => worker === this.worker && this.fail(event.message ?? "worker.js did not load");
    worker.onmessage = ({ data }) => worker === this.worker && this.receive(data);
  }

  receive({ failure, answer }) {
    if (failure !== undefined) return this.fail(failure);
    const { running, wanted } = this;
    clearTimeout(this.timer);
    this.ready = true;
    this.running = this.timer = null;
    if (wanted === null) return;
    if (wanted === running) this.listener.onAnswer(answer, running);
    else this.ask(wanted);
  }

  fail(cause) {
    const what = this.ready ? "The reference failed" : "The playground could not load its files from this site";
    this.stop();
    this.listener.onFailure(`${what} (${cause}).`);
  }
}
