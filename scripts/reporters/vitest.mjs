import { reportSkipped } from './skipped.mjs';

export default class SkippedReporter {
  onInit(vitest) {
    this.isFiltered = vitest.config.testNamePattern !== undefined;
  }

  onTestRunEnd(modules) {
    const skipped = modules
      .flatMap((module) => [...module.children.allTests('skipped')])
      .map((test) => ({ name: `${test.module.relativeModuleId} > ${test.fullName}`, reason: test.result().note }))
      // Vitest also counts the tests that a title filter leaves out as skipped.
      .filter(({ reason }) => reason || !this.isFiltered);
    if (!reportSkipped(skipped)) process.exitCode = 1;
  }
}
