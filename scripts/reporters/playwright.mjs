import { reportSkipped } from './skipped.mjs';

export default class SkippedReporter {
  skipped = [];

  onTestEnd(test, result) {
    if (result.status !== 'skipped') return;
    const reason = test.annotations.find(({ type }) => type === 'skip')?.description;
    this.skipped.push({ name: test.titlePath().filter(Boolean).join(' > '), reason });
  }

  onEnd() {
    return reportSkipped(this.skipped) ? undefined : { status: 'failed' };
  }

  printsToStdio() {
    return false;
  }
}
